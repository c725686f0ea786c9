"""The user's plugin folder as a package.

So its files unpickle in any process, and yet hide no other module, as they would on `sys.path`.
"""

from .folders import plugin_folder

__path__ = [str(plugin_folder())]
