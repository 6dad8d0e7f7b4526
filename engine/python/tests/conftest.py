import os
import subprocess

import numpy as np
import pytest

import thalweg


@pytest.fixture(scope="session")
def earth():
    return thalweg.World("earth", seed=1)


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """Runs the exporter in the test's own folder, which is also the working one."""
    monkeypatch.chdir(tmp_path)

    def run(arguments, status=0):
        command = [os.environ["THALWEG_TOOLS"], "--data-dir", "data", *arguments.split()]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


@pytest.fixture
def exported(tools):
    """The bytes of an export's heights."""

    def export(arguments):
        tools(f"export {arguments} --out out.f32")
        return np.fromfile("out.f32", "<f4").tobytes()

    return export


@pytest.fixture
def valley():
    z, x = np.mgrid[0:120, 0:120]
    return (300 + 4.0 * abs(x - 60) + 1.5 * z + 12 * np.sin(x / 7) * np.cos(z / 9)).astype(np.float32)
