"""Drives the registered kernel through Jupyter's own client, and prints what each cell gave. The argument is the first cell."""
import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name=".net-csharp", startup_timeout=300)


def run(code):
    """A cell that prints 'started' is interrupted a second later."""
    stopped = []

    def show(message):
        content = message["content"]
        if "started" in content.get("text", ""):
            time.sleep(1)
            manager.interrupt_kernel()
            stopped.append(time.monotonic())
        else:
            print(content.get("text", "") + "".join(content.get("traceback", [])), end="")

    reply = client.execute_interactive(code, output_hook=show, timeout=300, stop_on_error=False)
    print("|" + reply["content"]["status"], *(f"after {time.monotonic() - start:.1f} s" for start in stopped), flush=True)


def queue(failing, stop_on_error):
    """Sends a cell that fails and two more behind a slow one, all at once, as Run All does."""
    cells = ["await Task.Delay(500);", failing, "1", "2"]
    requests = [client.execute(cell, stop_on_error=stop_on_error) for cell in cells]
    statuses = {}
    while requests[-1] not in statuses:
        reply = client.get_shell_msg(timeout=300)
        statuses[reply["parent_header"]["msg_id"]] = reply["content"].get("status")
    print("Queued,", "stopping on errors:" if stop_on_error else "going on:", *map(statuses.get, requests), flush=True)


try:
    # With no library, and with no cell running, an interrupt must do nothing.
    manager.interrupt_kernel()
    run(sys.argv[1])
    manager.interrupt_kernel()
    time.sleep(1)
    queue('throw new Exception("It broke.");', stop_on_error=True)
    queue("does not compile", stop_on_error=True)
    queue('throw new Exception("It broke.");', stop_on_error=False)
    for cell in sys.argv[2:]:
        run(cell)
finally:
    client.stop_channels()
    manager.shutdown_kernel()
