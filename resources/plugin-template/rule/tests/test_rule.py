from ganttry.engine.testing import conformance

from ganttry_my_plugin.rule import MyPluginRule

test_conformance = conformance(MyPluginRule())
