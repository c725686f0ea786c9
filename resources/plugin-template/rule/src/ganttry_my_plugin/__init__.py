"""What this plugin brings to Ganttry."""

from ganttry.engine.hooks import hookimpl

from .rule import MyPluginRule

GANTTRY_API = 2


@hookimpl
def ganttry_shop_rules() -> list[MyPluginRule]:
    return [MyPluginRule()]
