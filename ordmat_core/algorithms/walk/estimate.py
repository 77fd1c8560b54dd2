def stop_if_unlistable(problem, land, search):
    pass
