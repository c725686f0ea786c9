def pytest_addoption(parser):
    parser.addoption("--unpacked", help="the folder Ganttry, as it comes out of the zip")
    parser.addoption("--read-only", help="another path to that folder, where it cannot be written")
