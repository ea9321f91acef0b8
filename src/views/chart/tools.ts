import type { Figure } from '../../core/figure/document';
import type { Point } from '../../core/render/scene/items';
import { DRAG_THRESHOLD, pointIn } from './gestures';

/**
 * Applies a pure edit as one undo step, which edits in a row share if they pass the same `gesture`.
 * A refusal is shown to the user, and gives false.
 */
export type EditFigure = (
  label: string,
  edit: (figure: Figure) => Figure,
  gesture?: object
) => boolean;

/** Finds a part of a figure, as the very object that the figure holds. Undefined once it is gone. */
export type Finder = (figure: Figure) => object | undefined;

/** Something that takes the pointer before zooming and dragging do. Points are in the scene. */
export interface ChartTool {
  /** Of the tools that want a press, the highest gets it. It is 0 if absent. */
  priority?: number;
  /** The main button went down, on the picture or a legend entry. An answer takes the gesture. */
  press?(at: Point, event: PointerEvent): ToolDrag | undefined;
  /** A CSS cursor says that a press here would be taken, and hides the read-out. */
  hover?(at: Point): string | undefined;
  /** These two answer whether the event was used. */
  doubleClick?(at: Point): boolean;
  key?(event: KeyboardEvent): boolean;
}

/** It gets exactly one of `drop`, `click` and `cancel`. The chart's preview ends with it. */
export interface ToolDrag {
  move?(at: Point, event: PointerEvent): void;
  drop?(at: Point, event: PointerEvent): void;
  /** Released without a move. If this is absent, the click goes on to what was pressed. */
  click?(): void;
  /** By Escape, or by the browser. */
  cancel?(): void;
}

export interface ToolHost {
  node: HTMLElement;
  surface: HTMLElement;
  /** A tool has the pointer. */
  taken(): void;
  /** A gesture is over. */
  released(): void;
}

/** Offers a chart's events to its tools, and keeps those that they use from all other listeners. */
export class Tools {
  private tools: ChartTool[] = [];
  private held: { drag: ToolDrag; from: Point; moved: boolean } | undefined;
  private swallowClick = false;

  constructor(
    private readonly host: ToolHost,
    signal: AbortSignal
  ) {
    const on = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      used: (event: HTMLElementEventMap[Name]) => boolean
    ) =>
      host.node.addEventListener(
        name,
        event => this.owns(event.target) && used(event) && event.stopPropagation(),
        { signal, capture: true }
      );
    on('pointerdown', event => this.press(event));
    on('pointermove', event => this.move(event));
    on('pointerup', event => this.release(event));
    on('lostpointercapture', () => this.cancel());
    on('wheel', () => !!this.held);
    on('click', event => this.swallowClick && event.detail > 0);
    on('dblclick', event =>
      this.tools.some(one => one.doubleClick?.(pointIn(host.surface, event)))
    );
    on('keydown', event => {
      const used = this.held
        ? event.key !== 'Escape' || this.cancel()
        : this.tools.some(tool => tool.key?.(event));
      if (used) {
        event.preventDefault();
      }
      return used;
    });
  }

  add(tool: ChartTool): void {
    this.tools = [...this.tools, tool].sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
  }

  /** Fields that a tool puts over the chart keep their own events. */
  private owns(target: EventTarget | null): boolean {
    return (
      target === this.host.node ||
      (target instanceof Element &&
        !!target.closest('.jp-CppScope-surface, .jp-CppScope-legendEntry'))
    );
  }

  private press(event: PointerEvent): boolean {
    this.swallowClick = false;
    const from = pointIn(this.host.surface, event);
    for (const tool of event.button === 0 && !this.held ? this.tools : []) {
      const drag = tool.press?.(from, event);
      if (drag) {
        this.held = { drag, from, moved: false };
        const pressed = (event.target as Element).closest('button') ?? this.host.surface;
        pressed.setPointerCapture(event.pointerId);
        return true;
      }
    }
    return false;
  }

  private move(event: PointerEvent): boolean {
    const { held, host } = this;
    const at = pointIn(host.surface, event);
    let cursor: string | undefined;
    if (held) {
      held.moved ||= Math.hypot(at.x - held.from.x, at.y - held.from.y) >= DRAG_THRESHOLD;
      if (held.moved) {
        held.drag.move?.(at, event);
      }
    } else if (!event.buttons) {
      cursor = this.tools.map(tool => tool.hover?.(at)).find(Boolean);
      host.surface.style.setProperty('--jp-cppscope-cursor', cursor ?? '');
      host.surface.classList.toggle('jp-mod-tool', !!cursor);
    }
    if (held || cursor) {
      host.taken();
    }
    return !!(held || cursor);
  }

  private release(event: PointerEvent): boolean {
    return this.finish((drag, moved) => {
      this.swallowClick = moved || !!drag.click;
      return moved ? drag.drop?.(pointIn(this.host.surface, event), event) : drag.click?.();
    });
  }

  private cancel(): boolean {
    return this.finish(drag => {
      this.swallowClick = true;
      drag.cancel?.();
    });
  }

  private finish(end: (drag: ToolDrag, moved: boolean) => void): boolean {
    const { held } = this;
    this.held = undefined;
    if (held) {
      this.host.released();
      end(held.drag, held.moved);
    }
    return !!held;
  }
}
