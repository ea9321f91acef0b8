// Counts calls and says which are due, on memory shared with the bridge. board.py mirrors it.
//
// An interrupt may leave any function here by longjmp, so nothing takes a lock. A JIT or a shared
// library may have its own copy of each static, so all that matters lies on the board.
#ifndef CPPSCOPE_BOARD_HPP
#define CPPSCOPE_BOARD_HPP

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <time.h>

#define CPPSCOPE_QUOTE(prefix) #prefix
#define CPPSCOPE_PREFIX(prefix) CPPSCOPE_QUOTE(prefix)
#define CPPSCOPE_SYMBOL(name) __asm__(CPPSCOPE_PREFIX(__USER_LABEL_PREFIX__) name)
#define CPPSCOPE_INLINE __attribute__((always_inline))
#define CPPSCOPE_LOAD(place) __atomic_load_n(&(place), __ATOMIC_ACQUIRE)
#define CPPSCOPE_STORE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELEASE)
#define CPPSCOPE_ADD(place, value) __sync_add_and_fetch(&(place), value)

namespace cppscope {
namespace detail {

typedef long long Int;
typedef decltype(sizeof(0)) Size;
// Another thread or the bridge may change it. It is read and written whole.
typedef volatile Int Word;

// Declared by symbol, since a notebook may well have a variable named `close` or `write`.
namespace os {
char* variable(const char*) CPPSCOPE_SYMBOL("getenv");
int openFile(const char*, int, ...) CPPSCOPE_SYMBOL("open");
long writeFile(int, const void*, Size) CPPSCOPE_SYMBOL("write");
long seekFile(int, long, int) CPPSCOPE_SYMBOL("lseek");
int closeFile(int) CPPSCOPE_SYMBOL("close");
int removeFile(const char*) CPPSCOPE_SYMBOL("unlink");
int format(char*, Size, const char*, ...) CPPSCOPE_SYMBOL("snprintf");
int readClock(clockid_t, timespec*) CPPSCOPE_SYMBOL("clock_gettime");
void* resizeBlock(void*, Size) CPPSCOPE_SYMBOL("realloc");
void freeBlock(void*) CPPSCOPE_SYMBOL("free");
int doze(unsigned) CPPSCOPE_SYMBOL("usleep");
int signalProcess(int, int) CPPSCOPE_SYMBOL("kill");
char* demangle(const char*, char*, Size*, int*) CPPSCOPE_SYMBOL("__cxa_demangle");
}  // namespace os

enum : Int {
  boardVersion = 1,
  slotCount = 1024,
  hintCount = 1024,
  nameBytes = 256,
  mostSizes = 8,
  pathBytes = 1024,
};

enum Fault {
  noFault,
  badName,
  tooManyNames,
  tooLarge,
  tooManySizes,
  negativeSize,
  nullPointer,
  badPointer,
  pastTheEnd,
  threw,
  cannotWrite,
  otherShape,
};

// One for each name. The bridge clears them all before a cell.
struct Slot {
  Word key, calls;
  // When the next frame is due, and from when it may come early to be in step with another name.
  Word next, earliest;
  // Set while a frame is on its way. The bridge clears it, so a slow one gets no queue.
  Word pending;
  // Processor time for its last frame.
  Word cost;
  // Of the latest call's value, by which the bridge knows a notebook variable.
  Word address;
  char name[nameBytes];
};

// The copy of a name's latest skipped call, which the bridge takes when the cell ends. A local is
// gone by then, and no call knows that it is the last.
struct Backup {
  // The call that the file holds, or 0 while it holds none, and how much of the file that takes.
  Word call, bytes;
  // Set while a thread writes the file. No other waits for that.
  Word busy;
  // Set while copies would slow the program too much.
  Word off;
  // Processor time for the last copy.
  Word cost;
  // The call and the time of the last frame, which tell how fast the calls come.
  Word frameCall, frameTime;
};

struct Board {
  Word version, bridge;
  // Whether calls that are kept may wait for the bridge. An interrupt clears it.
  Word patient;
  Word takenFrames, takenBytes, sentFrames, sentBytes;
  Word serial;
  // From here on, the bridge clears all before a cell.
  Word names, cost, refused;
  // The number of the last call that fell due by the clock.
  Word round;
  // By the address of a name, the slot that it had last.
  Word hints[hintCount];
  Slot slots[slotCount];
  // These come last, so that a library that was built with an earlier header still finds the rest.
  // The time of the cell's first frame, and the processor time for all backups since.
  Word began, backupCost;
  Backup backups[slotCount];
};

#if defined(__has_builtin)
#if __has_builtin(__builtin_FILE)
#define CPPSCOPE_HERE const char* path = __builtin_FILE(), int number = __builtin_LINE()
#endif
#endif
#ifndef CPPSCOPE_HERE
#define CPPSCOPE_HERE const char* path = "", int number = 0
#endif

// It is made where `watch` is called, and so knows that line.
struct Name {
  CPPSCOPE_INLINE Name(const char* name, CPPSCOPE_HERE) : text(name), file(path), line(number) {}
  template <class Text, class = typename Text::traits_type, class = decltype(&Text::c_str)>
  Name(const Text& name, CPPSCOPE_HERE) : text(name.c_str()), file(path), line(number) {}
  const char *text, *file;
  int line;
};

struct Call {
  const Name* name;
  const volatile void* object;
  const Int* sizes;
  int rank;
  bool keep;
  // `due` fills in these.
  Board* board;
  Slot* slot;
  Int number;
  // The call is skipped, and only backed up.
  bool skipped;
};

// What the bridge reads from its pipe. Only now does it learn of a frame, so it never sees half.
struct Notice {
  Int serial, slot, call, keep, fault, detail;
};

struct KeepErrno {
  int saved = errno;
  ~KeepErrno() { errno = saved; }
};

// Empty, and so the path of no file, where there is no bridge.
struct Path {
  explicit Path(const char* name) {
    const char* folder = os::variable("CPPSCOPE_WATCH");
    if (!folder || !*folder || os::format(text, sizeof text, "%s/%s", folder, name) >= pathBytes)
      text[0] = 0;
  }
  char text[pathBytes];
};

inline int openInFolder(const char* name, int flags) {
  return os::openFile(Path(name).text, flags | O_CLOEXEC, 0600);
}

inline bool notify(const Notice& notice) {
  // Open for reading too, so that there is a reader and no SIGPIPE.
  int bell = openInFolder("bell", O_RDWR | O_NONBLOCK);
  if (bell < 0) return false;
  bool heard = os::writeFile(bell, &notice, sizeof notice) > 0;
  os::closeFile(bell);
  return heard;
}

inline Int nanoseconds(clockid_t which) {
  timespec now;
  os::readClock(which, &now);
  return now.tv_sec * 1000000000LL + now.tv_nsec;
}

#ifdef CLOCK_MONOTONIC_COARSE
#define CPPSCOPE_CLOCK CLOCK_MONOTONIC_COARSE
#else
#define CPPSCOPE_CLOCK CLOCK_MONOTONIC
#endif

// A fork finds this zeroed and looks for the board again. Those of the probes then find none.
struct Link {
  Board* volatile board;
  Word tried;
};
template <class = void> struct Process { static Link* link; };
template <class Unused> Link* Process<Unused>::link;

inline Board* mapBoard() {
  int file = openInFolder("board", O_RDWR);
  if (file < 0) return nullptr;
  // An earlier bridge has a shorter board, and memory past the end of a file cannot be touched.
  const int fromEnd = 2;
  void* memory = MAP_FAILED;
  if (os::seekFile(file, 0, fromEnd) >= static_cast<long>(sizeof(Board)))
    memory = ::mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  os::closeFile(file);
  if (memory == MAP_FAILED) return nullptr;
  if (static_cast<Board*>(memory)->version == boardVersion) return static_cast<Board*>(memory);
  ::munmap(memory, sizeof(Board));
  return nullptr;
}

// Threads that race here each map the same board, which does no harm.
inline Board* attach(Link* link) {
  if (link && CPPSCOPE_LOAD(link->tried)) return link->board;
  KeepErrno keeper;
  if (!link) {
    const int flags = MAP_PRIVATE | MAP_ANON;
    void* page = ::mmap(nullptr, sizeof(Link), PROT_READ | PROT_WRITE, flags, -1, 0);
    if (page == MAP_FAILED) return nullptr;
#ifdef MADV_WIPEONFORK
    ::madvise(page, sizeof(Link), MADV_WIPEONFORK);
#endif
    link = static_cast<Link*>(page);
  }
  CPPSCOPE_STORE(link->board, mapBoard());
  CPPSCOPE_STORE(link->tried, 1);
  CPPSCOPE_STORE(Process<>::link, link);
  return link->board;
}

// Says once a cell that a name has no slot.
inline Slot* refuse(Board& board, Fault fault) {
  KeepErrno keeper;
  if (!(__sync_fetch_and_or(&board.refused, 1 << fault) & 1 << fault))
    notify(Notice{CPPSCOPE_ADD(board.serial, 1), -1, 0, 0, fault, 0});
  return nullptr;
}

inline Slot* findSlot(Board& board, const char* name, Word* hint) {
  unsigned long long hash = 14695981039346656037ULL;
  Size length = 0;
  for (; name && name[length]; ++length)
    hash = (hash ^ static_cast<unsigned char>(name[length])) * 1099511628211ULL;
  if (length == 0 || length >= nameBytes) return refuse(board, badName);
  const Int key = static_cast<Int>(hash >> 1) | 1;
  for (Int step = 0; step < slotCount; ++step) {
    const Int index = ((key >> 20) + step) % slotCount;
    Slot& slot = board.slots[index];
    Int found = CPPSCOPE_LOAD(slot.key);
    if (!found && !(found = __sync_val_compare_and_swap(&slot.key, 0, key)))
      CPPSCOPE_ADD(board.names, 1);
    if (found && found != key) continue;
    // Whoever finds the name unfinished writes it too, so that nobody waits.
    if (!CPPSCOPE_LOAD(slot.name[length - 1]))
      for (Size at = 0; at < length; ++at) CPPSCOPE_STORE(slot.name[at], name[at]);
    CPPSCOPE_STORE(*hint, index);
    return &slot;
  }
  return refuse(board, tooManyNames);
}

// The rest of `due`, for a call that is to be copied.
inline bool claim(Call& call, Board* board, Slot* slot, Int number, bool keep, bool early) {
  call.board = board;
  call.slot = slot;
  call.number = number;
  call.keep = keep;
  call.skipped = early || (!keep && __sync_lock_test_and_set(&slot->pending, 1) && number > 1);
  return true;
}

// Nearly every call ends here. Kernels compile without optimizing, so it is one function, and it
// reads words as they are, which then takes fewer instructions than atomic loads do.
inline bool due(Call& call) {
  Link* link = CPPSCOPE_LOAD(Process<>::link);
  Board* board = link ? link->board : nullptr;
  if (!board && !(board = attach(link))) return false;

  const char* name = call.name->text;
  Word* hint = board->hints + (reinterpret_cast<Size>(name) & (hintCount - 1));
  Slot* slot = board->slots + *hint;
  if (!name || !slot->calls || __builtin_strcmp(name, slot->name))
    if (!(slot = findSlot(*board, name, hint))) return false;
  const Int number = CPPSCOPE_ADD(slot->calls, 1);
  slot->address = reinterpret_cast<Int>(call.object);

  if (call.keep && board->patient) return claim(call, board, slot, number, true, false);
  bool early = false;
  if (number > 1) {
    const Int from = number == board->round ? slot->earliest : slot->next;
    // There is no time yet while another thread makes the first frame.
    early = !from || slot->pending;
    if (!early) {
      timespec now;
      os::readClock(CPPSCOPE_CLOCK, &now);
      early = now.tv_sec * 1000000000LL + now.tv_nsec < from;
    }
    if (early && board->backups[slot - board->slots].off) return false;
  }
  return claim(call, board, slot, number, false, early);
}

}  // namespace detail
}  // namespace cppscope

#endif
