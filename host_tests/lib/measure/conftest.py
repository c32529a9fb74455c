from support.measuring import chip  # noqa: F401
