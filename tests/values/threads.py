"""A thread that writes while the kernel is idle, for any kernel."""

import numpy as np

THREAD = """
std::vector<double> sevens(1000, 7);
std::atomic<bool> swapping(true);
pthread_t swapper;
void* swap_sevens(void*) {
  for (int i = 0; swapping; ++i) {
    std::vector<double>(i % 2 ? 1000 : 3000, 7).swap(sevens);
    usleep(500);
  }
  return nullptr;
}"""


def check_a_swapped_vector_is_right_or_refused(kernel, file, plots=20):
    kernel.ok("#include <atomic>\n#include <vector>\n#include <pthread.h>\n#include <unistd.h>")
    for declaration in THREAD.strip().split("\n", 3):
        kernel.ok(declaration)
    kernel.ok("pthread_create(&swapper, nullptr, swap_sevens, nullptr);")
    try:
        for _ in range(plots):
            run = kernel.run(f"%plot sevens --save {file}")
            if run.reply["status"] == "ok":
                assert np.load(file).tolist() in ([7] * 1000, [7] * 3000)
            else:
                assert "another thread is writing to it" in run.error
    finally:
        kernel.ok("swapping = false; pthread_join(swapper, nullptr);")
    (shown,) = kernel.ok("%plot sevens").of("display_data")
    assert "min 7, max 7" in shown["data"]["text/plain"]
    assert "thread" not in shown["data"]["image/svg+xml"]
