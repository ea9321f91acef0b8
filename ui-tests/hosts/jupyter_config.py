"""A server as users have it, with none of Galata's stand-ins. The tests may call its commands."""

import os

c = get_config()  # noqa: F821
c.ServerApp.allow_root = True
c.ServerApp.open_browser = False
c.LabApp.open_browser = c.JupyterNotebookApp.open_browser = False
c.LabApp.expose_app_in_browser = c.JupyterNotebookApp.expose_app_in_browser = True
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
c.ServerApp.tornado_settings = {"page_config_data": {"buildCheck": False}}
c.LanguageServerManager.autodetect = False
if "JUPYTERHUB_USER" in os.environ:
    c.KernelManager.transport = "ipc"
else:
    # A hub chooses these itself.
    c.ServerApp.ip = "127.0.0.1"
    c.ServerApp.port = int(os.environ["CPPSCOPE_TEST_PORT"])
    c.IdentityProvider.token = os.environ["CPPSCOPE_TEST_SECRET"]
