import time

PATIENCE = 60  # Seconds. It runs out only when a test is failing.


def until(condition, what="the condition"):
    """Wait for a function to return something true, and return that."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.03)
    return result
