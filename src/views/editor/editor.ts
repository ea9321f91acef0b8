import type { TranslationBundle } from '@jupyterlab/translation';
import { Emitter } from '../../core/data/emitter';
import { drawing, moving, placeImage, type Pointer } from '../../core/edit/gestures/items';
import { removeItems, updateItem } from '../../core/edit/item-edits';
import type { Figure } from '../../core/figure/document';
import type { ItemKind } from '../../core/figure/items';
import { checkPicture } from '../../core/render/items/picture';
import type { Point } from '../../core/render/scene/items';
import type { ChartView } from '../chart';
import { listenForFiles, readImage } from './images';
import { kindNames } from './names';
import { editText } from './text-field';

const editors = new WeakMap<ChartView, Editor>();

export function editorOf(chart: ChartView): Editor | undefined {
  return editors.get(chart);
}

/** The chosen tool and the selected items of one chart, and what can be done with them. */
export class Editor {
  readonly changed = new Emitter();
  private chosen: ItemKind | undefined;
  /** Keys can come faster than pictures, so nudges add up until the next one. */
  private nudged = { x: 0, y: 0 };

  constructor(
    readonly chart: ChartView,
    private readonly trans: TranslationBundle
  ) {
    editors.set(chart, this);
    const listening = new AbortController();
    chart.disposed.connect(() => listening.abort());
    chart.painted.connect(() => {
      this.nudged = { x: 0, y: 0 };
      this.changed.emit();
    });
    listenForFiles(
      chart.node,
      (file, dropped) => void this.addImage(file, dropped && chart.pointOf(dropped)),
      listening.signal
    );
  }

  /** What the next press draws. */
  get tool(): ItemKind | undefined {
    return this.chosen;
  }

  set tool(kind: ItemKind | undefined) {
    this.chosen = kind;
    this.chart.boxZoom &&= !kind;
    this.changed.emit();
  }

  /** Only items that are showing count, so that no key changes what cannot be seen. */
  get selected(): readonly string[] {
    const shown = this.chart.scene?.items ?? [];
    return this.chart.selectedItems.filter(id => shown.some(({ item }) => item.id === id));
  }

  select(ids: readonly string[]): void {
    this.chart.selectedItems = ids;
    this.chart.schedule();
  }

  /** Applies an edit that adds an item, and selects that. */
  add(edit: (figure: Figure) => Figure): void {
    let id: string | undefined;
    const done = this.chart.edit?.('draw', figure => {
      const edited = edit(figure);
      id = edited.items?.at(-1)?.id;
      return edited;
    });
    if (done && id) {
      this.tool = undefined;
      this.select([id]);
    }
  }

  async addImage(file: File, at?: Point): Promise<void> {
    // A failure is thrown from within the edit, which shows it as any other refusal.
    const read = await readImage(file, this.trans).then(
      url => () => url,
      error => (): string => {
        throw error;
      }
    );
    const { scene, node } = this.chart;
    if (scene) {
      this.add(figure => placeImage(figure, scene, read(), checkPicture(read(), file.name), at));
      node.focus();
    }
  }

  /** The item exists only once its text is typed, so that both are one undo step. */
  addText(at: Pointer): void {
    const { scene, node } = this.chart;
    this.tool = undefined;
    editText(node, this.trans, {
      at,
      text: '',
      done: text => text.trim() && this.add(drawing(scene!, 'text', at, { text })(at).edit)
    });
  }

  /** A text is edited in place, and any other item in its form. */
  open(id: string): void {
    const { item, anchors } = this.chart.scene?.items?.find(one => one.item.id === id) ?? {};
    if (item?.kind !== 'text') {
      return this.showProperties(id);
    }
    editText(this.chart.node, this.trans, {
      at: anchors!.center,
      text: item.text,
      size: item.size,
      done: text =>
        text.trim()
          ? this.chart.edit?.('edit', figure => updateItem(figure, id, { text }))
          : this.remove([id])
    });
  }

  showProperties(id: string): void {
    const find = (figure: Figure | undefined) => figure?.items?.find(item => item.id === id);
    const item = find(this.chart.figure);
    if (item) {
      this.chart.openProperties?.(`${kindNames(this.trans)[item.kind]}: ${id}`, find);
    }
  }

  /** Nudges that pass the same `gesture` are one undo step. */
  nudge(by: Point, gesture: object): void {
    const { selected, chart } = this;
    this.nudged = { x: this.nudged.x + by.x, y: this.nudged.y + by.y };
    chart.edit?.('move', moving(chart.scene!, selected, { x: 0, y: 0 })(this.nudged).edit, gesture);
  }

  remove(ids = this.selected): void {
    const { chart } = this;
    if (chart.scene && chart.edit?.('erase', figure => removeItems(figure, chart.scene!, ids))) {
      this.select(this.selected.filter(id => !ids.includes(id)));
    }
  }
}
