"""One Cling interpreter in this process. Calls into it release the GIL."""

import ctypes
import ctypes.util
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from . import cache, is_available
from .errors import CellError
from .options import Options

MISSING = (
    "This kernel needs a C++ interpreter, which is not installed. Run\n"
    '    pip install "jupyterlab-cppscope[kernel]"\n'
    "and restart the kernel."
)
# Code that Cling compiles finds these functions before the libraries' own.
PRELUDE = """extern "C" {
void cppscope_kernel_set_value(const char*);
[[noreturn]] void cppscope_kernel_exit(int);
__attribute__((nodebug)) void exit(int status) noexcept { cppscope_kernel_exit(status); }
void* cppscope_kernel_thread_local(void*);
__attribute__((nodebug)) void* __emutls_get_address(void* variable) {
  return cppscope_kernel_thread_local(variable);
}
__attribute__((nodebug)) void __cppscope_nothing() {}
}"""
# A `LibraryVariable` of thread_locals.cpp, under the name by which Cling's code looks for it.
LIBRARY_VARIABLE = """__attribute__((weak, nodebug))
const void* __cppscope_tls_{name}[6] __asm__("__emutls_v.{name}") =
  {{0, "{name}", (void*)sizeof(void*), (void*)alignof(void*)}};
"""
ERROR = re.compile(r"^(?:\S.*:\d+: )?(?:fatal )?error: .*", re.MULTILINE)
READER = ctypes.CFUNCTYPE(ctypes.c_size_t, ctypes.c_void_p, ctypes.c_size_t)


class Outcome(IntEnum):
    OK = 0
    COMPILE_ERROR = 1
    EXCEPTION = 2
    INTERRUPTED = 3
    CRASHED = 4
    EXITED = 5


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    diagnostics: str
    description: str
    value: str


class Cling:
    def __init__(
        self, options: Options, read_line: Callable[[], str], on_fatal: Callable[[str], None]
    ) -> None:
        """`read_line` gives "" at the end of input. `on_fatal` runs on a thread of its own."""
        self._native = _load(options)
        self._read_line = read_line
        self._unread = b""
        self._reader = READER(self._read)
        fatal, fatal_writer = os.pipe()
        threading.Thread(
            target=lambda: on_fatal(os.read(fatal, 4096).decode(errors="replace")), daemon=True
        ).start()
        self._native.cppscope_kernel_start(fatal_writer, self._reader)
        for folder in options.includes:
            self._native.cppscope_kernel_add_include(os.fsencode(os.path.abspath(folder)))
        for code in (f".O {options.level}", PRELUDE, *_assertions(options)):
            result = self.process(code)
            if result.outcome is not Outcome.OK:
                raise CellError("SetupError", f"Cling did not start.\n{result.diagnostics}")
        for function, addresses in _hidden_addresses().items():
            getattr(self._native, function)((ctypes.c_void_p * len(addresses))(*addresses))
        for name in options.libraries:
            _load_library(name, options.library_folders)
        self.link_thread_locals()

    def process(self, code: str) -> Result:
        return self._submit(code, verbatim=False)

    def declare(self, code: str) -> Result:
        """Compiles at file scope, with no shadowing."""
        return self._submit(code, verbatim=True)

    def rehearse(self, code: str) -> Result | None:
        """The failure that `process` would give, leaving no trace. The code must run nothing."""
        if not self._native.cppscope_kernel_fails(code.encode(errors="replace")):
            return None
        diagnostics = self._text("diagnostics")
        is_error = ERROR.search(diagnostics)
        return Result(Outcome.COMPILE_ERROR, diagnostics, "", "") if is_error else None

    def link_thread_locals(self) -> None:
        """Lets cells use those of newly loaded libraries. `std::call_once` needs libstdc++'s."""
        names = filter(str.isidentifier, self._text("library_thread_locals").split())
        if code := "".join(LIBRARY_VARIABLE.format(name=name) for name in names):
            self.declare(code)

    def _submit(self, code: str, verbatim: bool) -> Result:
        outcome = self._native.cppscope_kernel_process(code.encode(errors="replace"), verbatim)
        diagnostics, description, value = map(self._text, ("diagnostics", "description", "value"))
        self._native.cppscope_kernel_end_input()
        # Cling reports success after some errors that it finds late.
        if outcome == Outcome.OK and ERROR.search(diagnostics):
            outcome = Outcome.COMPILE_ERROR
        return Result(Outcome(outcome), diagnostics, description, value)

    def begin_cell(self) -> None:
        self._unread = b""
        self._native.cppscope_kernel_reset_input()
        self._native.cppscope_kernel_clear_interrupt()

    @property
    def interrupted(self) -> bool:
        return bool(self._native.cppscope_kernel_interrupted())

    def _text(self, name: str) -> str:
        function = getattr(self._native, f"cppscope_kernel_{name}")
        function.restype = ctypes.c_char_p
        # The namespaces that make redefinition possible are no part of the user's program.
        return re.sub(r"__cling_N5\d+::", "", function().decode(errors="replace"))

    def _read(self, buffer: int, capacity: int) -> int:
        data = self._unread or self._read_line().encode(errors="replace")
        part, self._unread = data[:capacity], data[capacity:]
        ctypes.memmove(buffer, part, len(part))
        return len(part)


def _assertions(options: Options) -> list[str]:
    """Cling defines NDEBUG by itself, which would turn off `assert` and Eigen's range checks."""
    if any(flag.startswith("-DNDEBUG") for flag in options.flags):
        return []
    return ["#undef NDEBUG", "#include <assert.h>"]


def _backend() -> Path:
    import cppyy_backend

    return Path(cppyy_backend.__file__).parent


def _hidden_addresses() -> dict[str, list[int]]:
    exported = ctypes.CDLL(str(_backend() / "lib" / "libCling.so")).CreateInterpreter
    base = ctypes.cast(exported, ctypes.c_void_p).value or 0
    return {
        function: [base + offset for offset in offsets]
        for function, offsets in cache.hidden_offsets(_backend()).items()
    }


def _load(options: Options) -> ctypes.CDLL:
    if not is_available():
        raise CellError("SetupError", MISSING)
    from cppyy_backend import loader

    backend = _backend()
    os.environ["EXTRA_CLING_ARGS"] = " ".join(options.flags)
    if any(flag.startswith("-g") for flag in options.flags):
        os.environ.setdefault("CLING_DEBUG", "1")
    runtime = cache.runtime_library(backend)
    if "CLING_STANDARD_PCH" not in os.environ:
        os.environ["CLING_STANDARD_PCH"] = str(cache.precompiled_header(backend, options.flags))
    with _listing_headers(os.environ.pop("CPPSCOPE_HEADER_LOG", None)):
        loader.load_cpp_backend()
    native = ctypes.CDLL(str(runtime), ctypes.RTLD_GLOBAL)
    native.cppscope_kernel_interrupted.restype = ctypes.c_bool
    native.cppscope_kernel_fails.restype = ctypes.c_bool
    return native


@contextmanager
def _listing_headers(log: str | None) -> Iterator[None]:
    """A Cling that starts meanwhile adds the path of each header that it reads to the log."""
    flags = os.environ["EXTRA_CLING_ARGS"]
    with ExitStack() as stack:
        with suppress(OSError):
            if log:
                # The variable has no way to quote a space in a path.
                path = f"/dev/fd/{stack.enter_context(open(log, 'ab')).fileno()}"
                words = ["-sys-header-deps", "-header-include-file", path]
                os.environ["EXTRA_CLING_ARGS"] = " -Xclang ".join([flags, *words])
        yield
    os.environ["EXTRA_CLING_ARGS"] = flags


def _load_library(name: str, folders: list[str]) -> None:
    paths = (Path(folder, f"lib{name}{end}") for folder in folders for end in (".so", ".dylib"))
    found = next((str(path.absolute()) for path in paths if path.exists()), None)
    try:
        ctypes.CDLL(found or ctypes.util.find_library(name) or f"lib{name}.so", ctypes.RTLD_GLOBAL)
    except OSError as error:
        raise CellError(
            "SetupError",
            f"-l{name} cannot be loaded: {error}. It must be a shared library. "
            "Name its folder with -L and restart the kernel.",
        ) from None
