# Generated from src/embedded/protocol.ts by `npm run build:protocol`. Do not edit.
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, Literal, NoReturn, Protocol, TypeAlias, TypedDict, TypeVar, overload

from typing_extensions import NotRequired

class Empty(TypedDict):
    pass

class Origin(TypedDict):
    paused: bool
    bridge: NotRequired[str]
    cell: NotRequired[int]
    running: NotRequired[str]
    path: NotRequired[str]
    line: NotRequired[int]
    stop: NotRequired[int]
    hit: NotRequired[int]
    call: NotRequired[int]
    final: NotRequired[bool]
    frame: NotRequired[int]

class SentSpecFile(TypedDict):
    path: str
    error: NotRequired[str]

class At(TypedDict):
    epoch: int
    frame: NotRequired[int]
    evaluation: NotRequired[int]

Dtype: TypeAlias = Literal[
    "int8",
    "int16",
    "int32",
    "int64",
    "uint8",
    "uint16",
    "uint32",
    "uint64",
    "float32",
    "float64",
    "complex64",
    "complex128",
    "bool",
]

class Expected(TypedDict):
    addresses: list[int]
    masks: str
    bytes: str

class Blocks(TypedDict):
    shape: list[int]
    strides: list[int]
    address: list[int]
    at: list[int]

class Overview(TypedDict):
    block: list[int]
    shape: list[int]

Real: TypeAlias = float

class Binding(TypedDict):
    declaration: str
    owner: NotRequired[str]
    address: NotRequired[int]
    hidden: NotRequired[bool]
    outlived: NotRequired[bool]

class WatchSource(TypedDict):
    address: int
    pointer: bool
    holder: NotRequired[int]

class ItemPart(TypedDict):
    length: int
    start: NotRequired[int]
    handle: NotRequired[str]

class Mark(TypedDict):
    line: int
    every: int
    stopOnNonFinite: bool
    expressions: list[str]

Interval: TypeAlias = list[float]

class Samples(TypedDict):
    arity: Literal[1, 2]
    address: int
    shape: list[int]
    yRange: NotRequired[Interval]

class Watched(TypedDict):
    cppType: str
    dtype: Dtype
    shape: list[int]
    name: str
    source: NotRequired[WatchSource]

class CheckedSpecFile(TypedDict):
    path: str
    entries: list[str]
    problems: list[str]

class Completion(TypedDict):
    matches: list[str]
    start: int
    end: int

class Domain(TypedDict):
    x: NotRequired[Interval]
    y: NotRequired[Interval]
    samples: NotRequired[int]
    side: NotRequired[int]

class DebugInfo(TypedDict):
    cppscopeMarks: dict[str, list[Mark]]

ErrorCode: TypeAlias = Literal[
    "syntax",
    "missing",
    "unplottable",
    "unmapped",
    "limit",
    "moved",
    "changed",
    "unavailable",
    "cancelled",
    "damaged",
    "newer",
    "failed",
]

class Parts(TypedDict):
    id: str
    length: int

class SpecsBody(TypedDict):
    stamp: str
    own: str
    files: list[SentSpecFile]

class MappedBody(TypedDict):
    mapped: bool

class FedBody(TypedDict):
    pending: bool

class RecordBody(TypedDict):
    marks: list[Mark]

class DebugVariablesArgs(TypedDict):
    command: str
    arguments: dict[str, Any]

class FindWatchedArgs(TypedDict):
    watches: list[Watched]

CheckSpecsResult: TypeAlias = list[CheckedSpecFile]

class CheckMagicArgs(TypedDict):
    line: str

CheckMagicResult: TypeAlias = None

class MagicArgs(TypedDict):
    line: str

class MagicResult(TypedDict):
    bundle: NotRequired[dict[str, Any]]
    metadata: NotRequired[dict[str, Any]]
    text: NotRequired[str]

class CompleteMagicArgs(TypedDict):
    line: str
    cursor: int
    names: list[str]

class ReadArgs(TypedDict):
    expression: str
    frame: NotRequired[int | None]
    evaluate: NotRequired[bool]
    domain: NotRequired[Domain]

class CppscopeNoticeBody(TypedDict):
    message: str

class Moment(TypedDict):
    protocol: int
    bridge: str
    busy: bool
    epoch: int
    origin: Origin
    frames: NotRequired[int]
    specs: str

Scalar: TypeAlias = Dtype | Literal["longdouble"] | Literal["complexlongdouble"] | Literal["bit"]

class SentStats(TypedDict):
    min: Real | None
    max: Real | None
    mean: Real | None
    nan: int
    infinite: int

Bindings: TypeAlias = dict[str, Binding]

class SentCopyRequest(TypedDict):
    scalar: Scalar
    secondScalar: NotRequired[Scalar]
    dtype: Dtype
    shape: list[int]
    expected: NotRequired[Expected]
    blocks: list[Blocks]

class ValueHead(TypedDict):
    cppType: str
    dtype: Dtype
    shape: list[int]
    stats: SentStats
    digest: str
    notes: list[str]
    role: NotRequired[Literal["versus", "function", "map"]]
    bindings: NotRequired[Bindings]

class Refusal(TypedDict):
    code: ErrorCode

class Parted(TypedDict):
    parts: Parts

class ItemHead(TypedDict):
    cppType: NotRequired[str]
    dtype: NotRequired[Dtype]
    shape: NotRequired[list[int]]
    stats: NotRequired[SentStats]
    digest: NotRequired[str]
    notes: NotRequired[list[str]]
    role: NotRequired[Literal["versus", "function", "map"]]
    bindings: NotRequired[Bindings]
    problem: NotRequired[str]
    source: NotRequired[WatchSource]
    calls: NotRequired[int]
    expression: NotRequired[str]

class ReadAtHitArgs(TypedDict):
    expression: str
    bound: Bindings | None
    moment: Moment
    maxBytes: int | None

class CppType(TypedDict):
    kind: Literal["number", "pointer", "reference", "array", "class", "function", "other"]
    scalar: NotRequired[Scalar]
    id: str
    name: str
    size: int
    target: NotRequired[CppType]
    length: NotRequired[int]

class Member(TypedDict):
    name: str
    type: CppType
    offset: int
    fixed: bool

class Layout(TypedDict):
    fields: list[Member]
    bases: list[Member]

class Copied(TypedDict):
    digest: str
    stats: SentStats
    unsteady: NotRequired[bool]
    handle: NotRequired[str]
    overview: NotRequired[Overview]

class SentItem(TypedDict):
    cppType: NotRequired[str]
    dtype: NotRequired[Dtype]
    shape: NotRequired[list[int]]
    stats: NotRequired[SentStats]
    digest: NotRequired[str]
    notes: NotRequired[list[str]]
    role: NotRequired[Literal["versus", "function", "map"]]
    bindings: NotRequired[Bindings]
    problem: NotRequired[str]
    source: NotRequired[WatchSource]
    calls: NotRequired[int]
    expression: NotRequired[str]
    name: str
    origin: Origin
    parts: list[ItemPart]

class Place(TypedDict):
    type: CppType
    address: int

class Conversion(TypedDict):
    place: NotRequired[Place]
    shape: NotRequired[list[int]]
    samples: NotRequired[Samples]

class SentPlan(TypedDict):
    notes: list[str]
    expression: NotRequired[str]
    request: SentCopyRequest

class HitReading(TypedDict):
    head: ValueHead
    copy: NotRequired[int]
    words: NotRequired[list[tuple[int, int]] | None]
    parts: NotRequired[list[str]]

class MemberBody(TypedDict):
    member: Member | None

class ArgumentBody(TypedDict):
    type: CppType | None

class FindWatchedResult(TypedDict):
    epoch: int
    plans: list[SentPlan | None]

class Variable(TypedDict):
    type: CppType
    address: int
    name: str
    scope: Literal["local", "global"]
    declaration: NotRequired[str]
    owner: NotRequired[str]
    ahead: NotRequired[bool]

class SentFrame(TypedDict):
    number: int
    origin: Origin
    kept: bool
    items: list[SentItem]

class Evaluated(TypedDict):
    evaluation: int
    typeName: str
    place: NotRequired[Place]

class VariablesBody(TypedDict):
    variables: list[Variable]

class LocateBody(TypedDict):
    variable: Variable | None

class SentBatch(TypedDict):
    bridge: str
    frames: list[SentFrame]
    newest: int
    dropped: list[tuple[str, int]]

_Body = TypeVar("_Body")
# The body and the buffers of a reply.
Reply: TypeAlias = tuple[_Body, list[memoryview]]
Event: TypeAlias = tuple[Literal["cppscope/notice"], CppscopeNoticeBody]

# Arguments as they arrive: mypy knows their keys, and arguments.py checks their values.
BlocksInput: TypeAlias = Mapping[Literal["shape", "strides", "address", "at"], object]
ExpectedInput: TypeAlias = Mapping[Literal["addresses", "masks", "bytes"], object]
MarkInput: TypeAlias = Mapping[Literal["line", "every", "stopOnNonFinite", "expressions"], object]
PartsInput: TypeAlias = Mapping[Literal["id", "length"], object]
StateInput: TypeAlias = Mapping[NoReturn, object]
StillInput: TypeAlias = Mapping[Literal["after"], object]
SpecsInput: TypeAlias = Mapping[NoReturn, object]
AddSpecInput: TypeAlias = Mapping[Literal["extension", "content"], object]
SaveSpecInput: TypeAlias = Mapping[Literal["stamp", "content"], object]
PartInput: TypeAlias = Mapping[Literal["id", "start", "text", "epoch"], object]
VariablesInput: TypeAlias = Mapping[Literal["epoch", "frame", "evaluation"], object]
LocateInput: TypeAlias = Mapping[Literal["name", "epoch", "frame", "evaluation"], object]
MemberInput: TypeAlias = Mapping[
    Literal["name", "type", "address", "epoch", "frame", "evaluation"], object
]
LayoutInput: TypeAlias = Mapping[Literal["type", "address", "epoch", "frame", "evaluation"], object]
ArgumentInput: TypeAlias = Mapping[Literal["type", "index", "epoch", "frame", "evaluation"], object]
BytesInput: TypeAlias = Mapping[
    Literal["address", "length", "epoch", "frame", "evaluation"], object
]
MappedInput: TypeAlias = Mapping[
    Literal["address", "length", "epoch", "frame", "evaluation"], object
]
CopyInput: TypeAlias = Mapping[
    Literal[
        "scalar",
        "secondScalar",
        "dtype",
        "shape",
        "expected",
        "blocks",
        "epoch",
        "frame",
        "evaluation",
    ],
    object,
]
RangeInput: TypeAlias = Mapping[Literal["handle", "start", "length"], object]
ReleaseInput: TypeAlias = Mapping[Literal["handle"], object]
BudgetInput: TypeAlias = Mapping[Literal["bytes"], object]
FedInput: TypeAlias = Mapping[Literal["now", "bridge", "after"], object]
FramesInput: TypeAlias = Mapping[Literal["page", "wait", "bridge", "after"], object]
RecordInput: TypeAlias = Mapping[Literal["path", "marks"], object]
PlottedInput: TypeAlias = Mapping[Literal["expressions", "bindings", "maxBytes"], object]
EvaluateInput: TypeAlias = Mapping[
    Literal["text", "x", "y", "samples", "side", "epoch", "frame", "evaluation"], object
]
ConvertInput: TypeAlias = Mapping[Literal["epoch", "frame", "evaluation"], object]
DiscardInput: TypeAlias = Mapping[Literal["evaluation"], object]
SaveInput: TypeAlias = Mapping[Literal["path", "file"], object]
LoadInput: TypeAlias = Mapping[Literal["path"], object]
AtHitInput: TypeAlias = Mapping[Literal["name", "args"], object]
DataInput: TypeAlias = Mapping[Literal["handle"], object]

class Handlers(TypedDict, total=False):
    state: Callable[[StateInput], Awaitable[Reply[Moment]]]
    still: Callable[[StillInput], Awaitable[Reply[Moment]]]
    specs: Callable[[SpecsInput], Awaitable[Reply[SpecsBody]]]
    addSpec: Callable[[AddSpecInput], Awaitable[Reply[Empty]]]
    saveSpec: Callable[[SaveSpecInput], Awaitable[Reply[Empty]]]
    part: Callable[[PartInput], Awaitable[Reply[Empty]]]
    variables: Callable[[VariablesInput], Awaitable[Reply[VariablesBody]]]
    locate: Callable[[LocateInput], Awaitable[Reply[LocateBody]]]
    member: Callable[[MemberInput], Awaitable[Reply[MemberBody]]]
    layout: Callable[[LayoutInput], Awaitable[Reply[Layout]]]
    argument: Callable[[ArgumentInput], Awaitable[Reply[ArgumentBody]]]
    bytes: Callable[[BytesInput], Awaitable[Reply[Empty]]]
    mapped: Callable[[MappedInput], Awaitable[Reply[MappedBody]]]
    copy: Callable[[CopyInput], Awaitable[Reply[Copied]]]
    range: Callable[[RangeInput], Awaitable[Reply[Empty]]]
    release: Callable[[ReleaseInput], Awaitable[Reply[Empty]]]
    budget: Callable[[BudgetInput], Awaitable[Reply[Empty]]]
    fed: Callable[[FedInput], Awaitable[Reply[FedBody]]]
    frames: Callable[[FramesInput], Awaitable[Reply[SentBatch]]]
    record: Callable[[RecordInput], Awaitable[Reply[RecordBody]]]
    plotted: Callable[[PlottedInput], Awaitable[Reply[Empty]]]
    evaluate: Callable[[EvaluateInput], Awaitable[Reply[Evaluated]]]
    convert: Callable[[ConvertInput], Awaitable[Reply[Conversion]]]
    discard: Callable[[DiscardInput], Awaitable[Reply[Empty]]]
    save: Callable[[SaveInput], Awaitable[Reply[Empty]]]
    load: Callable[[LoadInput], Awaitable[Reply[Empty]]]
    atHit: Callable[[AtHitInput], Awaitable[Reply[dict[str, Any]]]]
    data: Callable[[DataInput], Awaitable[Reply[Empty]]]

class Call(Protocol):
    @overload
    async def __call__(
        self, name: Literal["debugVariables"], arguments: DebugVariablesArgs, /
    ) -> dict[str, Any]: ...
    @overload
    async def __call__(
        self, name: Literal["findWatched"], arguments: FindWatchedArgs, /
    ) -> FindWatchedResult: ...
    @overload
    async def __call__(
        self, name: Literal["checkSpecs"], arguments: Empty, /
    ) -> CheckSpecsResult: ...
    @overload
    async def __call__(
        self, name: Literal["checkMagic"], arguments: CheckMagicArgs, /
    ) -> CheckMagicResult: ...
    @overload
    async def __call__(self, name: Literal["magic"], arguments: MagicArgs, /) -> MagicResult: ...
    @overload
    async def __call__(
        self, name: Literal["completeMagic"], arguments: CompleteMagicArgs, /
    ) -> Completion: ...
    @overload
    async def __call__(
        self, name: Literal["readAtHit"], arguments: ReadAtHitArgs, /
    ) -> HitReading: ...
    @overload
    async def __call__(self, name: Literal["read"], arguments: ReadArgs, /) -> dict[str, Any]: ...
