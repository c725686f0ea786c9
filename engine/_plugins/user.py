"""The plugin folders as a package.

So their files unpickle in any process, and yet hide no other module, as they would on `sys.path`.
"""

from .folders import plugin_folders

__path__ = [str(folder) for folder in plugin_folders()]
