"""A hub on loopback. Its users have a home folder each, and share the account that runs it."""

import os
from pathlib import Path

from jupyterhub.utils import random_port

c = get_config()  # noqa: F821
c.JupyterHub.bind_url = f"http://127.0.0.1:{os.environ['CPPSCOPE_TEST_PORT']}/class/"
c.JupyterHub.hub_ip = "127.0.0.1"
c.JupyterHub.hub_port = random_port()
c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{random_port()}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = os.environ["CPPSCOPE_TEST_SECRET"]
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "{username}")
c.Spawner.http_timeout = 120
c.Spawner.args = [f"--config={Path(__file__).with_name('jupyter_config.py')}"]
