import { ScopeError } from '../../core/data/errors';
import { handleAt } from '../../core/edit/gestures/handles';
import { hitTest } from '../../core/edit/gestures/hit-test';
import {
  canAttach,
  clickedEnd,
  drawing,
  moving,
  draggingHandle,
  selectionOnClick,
  selectionOnPress,
  type Gesture,
  type Outcome
} from '../../core/edit/gestures/items';
import type { Figure } from '../../core/figure/document';
import type { ItemKind } from '../../core/figure/items';
import type { Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import type { ChartTool, ToolDrag } from '../chart/tools';
import type { Editor } from './editor';
import { Marks, type Marked } from './marks';

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 }
};
const LONG_NUDGE = 10;

const pointerOf = (at: Point, { altKey }: MouseEvent) => ({ ...at, free: altKey });

/** Turns the mouse and the keys into edits of items. */
export class ItemTool implements ChartTool {
  /** Items lie over dividers and legends. */
  readonly priority = 10;
  private readonly marks: Marks;
  private pulled = false;
  private snap: Marked['snap'];
  private nudging = {};

  constructor(private readonly editor: Editor) {
    this.marks = new Marks(editor.chart.node);
    editor.changed.on(() => this.mark());
  }

  press(at: Point, event: PointerEvent): ToolDrag | undefined {
    const { editor } = this;
    const { chart, selected, tool } = editor;
    const { scene } = chart;
    if (!scene) {
      return undefined;
    }
    if (tool) {
      return this.draw(scene, tool, at, event);
    }
    if (chart.boxZoom) {
      return undefined;
    }
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    const handle = adding ? undefined : handleAt(scene, selected, at);
    if (handle) {
      const drag = this.follow(
        draggingHandle(scene, handle),
        edit => chart.edit?.('resize', edit),
        true
      );
      return { ...drag, click: () => undefined };
    }
    const id = hitTest(scene, at)?.item.id;
    if (id === undefined) {
      if (!adding && selected.length) {
        editor.select([]);
      }
      return undefined;
    }
    const held = selectionOnPress(selected, id, adding);
    editor.select(held);
    return {
      ...this.follow(moving(scene, held, at), edit => chart.edit?.('move', edit)),
      click: () => editor.select(selectionOnClick(selected, id, adding))
    };
  }

  hover(at: Point): string | undefined {
    const { chart, selected, tool } = this.editor;
    if (tool) {
      return tool === 'text' ? 'text' : 'cell';
    }
    if (chart.boxZoom) {
      return undefined;
    }
    const handle = chart.scene && handleAt(chart.scene, selected, at);
    if (handle) {
      return !handle.down ? 'ew-resize' : !handle.across ? 'ns-resize' : 'pointer';
    }
    return chart.scene && hitTest(chart.scene, at) && 'move';
  }

  doubleClick(at: Point): boolean {
    const { chart, selected } = this.editor;
    const id =
      chart.scene &&
      (handleAt(chart.scene, selected, at)?.item ?? hitTest(chart.scene, at)?.item.id);
    if (id) {
      this.editor.open(id);
    }
    return !!id;
  }

  key({ key, shiftKey, repeat, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const { editor } = this;
    const { selected, tool } = editor;
    const arrow = ARROWS[key];
    if (key === 'Escape' && (tool || editor.chart.boxZoom)) {
      editor.chart.boxZoom = false;
      editor.tool = undefined;
    } else if (!selected.length || ctrlKey || metaKey || altKey) {
      return false;
    } else if (key === 'Escape') {
      editor.select([]);
    } else if (key === 'Delete' || key === 'Backspace') {
      editor.remove();
    } else if (key === 'Enter' && selected.length === 1) {
      editor.open(selected[0]);
    } else if (arrow) {
      const step = shiftKey ? LONG_NUDGE : 1;
      this.nudging = repeat ? this.nudging : {};
      editor.nudge({ x: arrow.x * step, y: arrow.y * step }, this.nudging);
    } else {
      return false;
    }
    return true;
  }

  private draw(scene: Scene, kind: ItemKind, at: Point, pressed: PointerEvent): ToolDrag {
    const { editor } = this;
    const from = pointerOf(at, pressed);
    if (kind === 'text') {
      return {
        click: () => editor.addText(from),
        drop: (to, event) => editor.addText(pointerOf(to, event))
      };
    }
    const gesture = drawing(scene, kind, from, kind === 'line' ? { head: 'arrow' } : {});
    return {
      ...this.follow(gesture, edit => editor.add(edit)),
      click: () => editor.add(gesture(clickedEnd(scene, kind, at)).edit)
    };
  }

  /** Previews the gesture, and commits only where it ends. */
  private follow(
    gesture: Gesture,
    commit: (edit: Outcome['edit']) => void,
    pulls = false
  ): ToolDrag {
    const { chart } = this.editor;
    const attempt = ({ edit }: Outcome): Figure | undefined => {
      try {
        return edit(chart.figure!);
      } catch (error) {
        // The refusal is shown if the pointer is released here.
        if (error instanceof ScopeError) {
          return undefined;
        }
        throw error;
      }
    };
    const cancel = () => {
      this.pulled = false;
      this.snap = undefined;
      this.mark();
    };
    return {
      move: (at, event) => {
        const outcome = gesture(pointerOf(at, event));
        const figure = attempt(outcome);
        this.pulled = pulls && !event.altKey;
        this.snap = outcome.snap && { ...outcome.snap, refused: !figure };
        chart.preview(figure ?? attempt(gesture({ ...at, free: true })));
      },
      drop: (at, event) => {
        cancel();
        commit(gesture(pointerOf(at, event)).edit);
      },
      cancel
    };
  }

  private mark(): void {
    const { chart, selected, tool } = this.editor;
    const anchors = this.pulled || (!!tool && canAttach(tool));
    this.marks.show(chart.scene, { selected: tool ? [] : selected, anchors, snap: this.snap });
  }
}
