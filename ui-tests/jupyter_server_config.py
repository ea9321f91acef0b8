"""A throwaway server for the browser tests. It has no token, so it listens on loopback alone."""

import os

from jupyterlab.galata import configure_jupyter_server

c = get_config()  # noqa: F821
configure_jupyter_server(c)
c.ServerApp.ip = "127.0.0.1"
c.ServerApp.port = int(os.environ["CPPSCOPE_TEST_PORT"])
c.ServerApp.allow_root = True
c.ServerApp.log_level = "ERROR"
c.LabApp.log_level = "ERROR"
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
# Each of these would start Node: at every page load, and to look for language servers.
c.ServerApp.tornado_settings = {"page_config_data": {"buildCheck": False}}
c.LanguageServerManager.autodetect = False
