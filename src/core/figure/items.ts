/** The annotations of a figure, as `items.schema.json` has them. */

export const MAX_ITEMS = 500;
export const MAX_LAYERS = 32;

/** Pixels count from the top left of the figure, and fractions from that of the rect or figure. */
export type Unit = 'plot' | 'pixel' | 'rect' | 'figure';

/** A position or an anchor of an item. */
export interface AnchorName {
  item: string;
  anchor: string;
}

export interface Position {
  /** Zero if absent. */
  x?: number;
  y?: number;
  /** `plot` if absent. A pair gives each direction its own. */
  unit?: Unit | readonly [Unit, Unit];
  /** What it hangs from. Then `x` and `y` are pixels rightwards and downwards from there. */
  from?: AnchorName;
}

/** A colour is `#rgb`, `#rrggbb`, `none`, or `auto` for one that suits the theme. */
export interface ItemPen extends Partial<LineStyle> {
  color?: string;
}

export interface ItemFill {
  color?: string;
  opacity?: number;
}

export interface ItemBase {
  id: string;
  /** Of one axis rect. Without them, the first pair of the first axis rect. */
  xAxis?: string;
  yAxis?: string;
  layer?: string;
  /** To the axis rect. If absent, whether some position follows plot coordinates. */
  clip?: boolean;
  pen?: ItemPen;
  fill?: ItemFill;
  selectedPen?: ItemPen;
  selectedFill?: ItemFill;
}

export type Ending = 'none' | 'arrow' | 'open' | 'bar' | 'dot' | 'square' | 'diamond';

interface Stroke {
  start: Position;
  end: Position;
  /** At the end, and at the start. */
  head?: Ending;
  tail?: Ending;
}

interface Corners {
  topLeft: Position;
  bottomRight: Position;
}

/** `none` keeps the image's size. The others ignore, fit or fill its aspect ratio. */
export type Scaling = 'none' | 'ignore' | 'fit' | 'fill';

interface Shapes {
  line: Stroke;
  straight: { point1: Position; point2: Position };
  curve: Stroke & { startControl: Position; endControl: Position };
  rectangle: Corners;
  ellipse: Corners;
  /** `image` is a data URL. */
  image: Corners & { image: string; scaling?: Scaling };
  text: {
    position: Position;
    text: string;
    /** The point of the text's box that lies at the position. */
    align?: 'left' | 'center' | 'right';
    verticalAlign?: 'top' | 'middle' | 'bottom';
    size?: number;
    bold?: boolean;
    color?: string;
    /** In degrees, clockwise. */
    rotation?: number;
  };
  /** Its tip points `length` pixels to the left of the way from `left` to `right`. */
  bracket: {
    left: Position;
    right: Position;
    length?: number;
    style?: 'curly' | 'square' | 'round';
  };
  /** `plot` is the id or name of a plot, whose axes it takes. */
  tracer: {
    plot: string;
    x: number;
    interpolate?: boolean;
    style?: 'circle' | 'square' | 'plus' | 'crosshair' | 'none';
    size?: number;
  };
}

export type ItemKind = keyof Shapes;
export type ItemOf<Kind extends ItemKind> = { kind: Kind } & ItemBase & Shapes[Kind];
export type Item = { [Kind in ItemKind]: ItemOf<Kind> }[ItemKind];

export interface FigureLayer {
  name: string;
  hidden?: boolean;
}

const CORNERS = ['topLeft', 'bottomRight'];
const SIDES = ['top', 'right', 'bottom', 'left'];
const BOX = { positions: CORNERS, anchors: ['topRight', 'bottomLeft', ...SIDES] };
const ALL_ROUND = [...CORNERS, ...BOX.anchors, 'center'];

/** Positions are stored, and anchors follow from them. Other items may hang from either. */
export const POINT_NAMES: Record<ItemKind, { positions: string[]; anchors: string[] }> = {
  line: { positions: ['start', 'end'], anchors: ['center'] },
  straight: { positions: ['point1', 'point2'], anchors: [] },
  curve: { positions: ['start', 'startControl', 'endControl', 'end'], anchors: ['center'] },
  rectangle: BOX,
  ellipse: {
    positions: CORNERS,
    anchors: [...SIDES, 'center', 'topLeftRim', 'topRightRim', 'bottomRightRim', 'bottomLeftRim']
  },
  image: BOX,
  text: { positions: ['position'], anchors: ALL_ROUND },
  bracket: { positions: ['left', 'right'], anchors: ['center'] },
  tracer: { positions: [], anchors: ['position'] }
};

export function positionsOf(item: Item): [name: string, position: Position][] {
  const own = item as unknown as Record<string, Position>;
  return POINT_NAMES[item.kind].positions.map(name => [name, own[name]]);
}

export function unitsOf({ unit = 'plot' }: Position): readonly [Unit, Unit] {
  return typeof unit === 'string' ? [unit, unit] : unit;
}

/** Whether some position that hangs from nothing is in one of these units. */
export function usesUnit(item: Item, units: readonly Unit[]): boolean {
  return positionsOf(item).some(([, at]) => !at.from && unitsOf(at).some(u => units.includes(u)));
}

export type LineStyle = { line: 'solid' | 'dashed' | 'dotted' | 'dashdot'; width: number };
