from ordmat_core import hookimpl
@hookimpl
def ordmat_orders(): return []
