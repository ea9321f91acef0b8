import type { TranslationBundle } from '@jupyterlab/translation';
import type { LabIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import type { Origin } from '../../core/data/snapshot';
import type { Timeline } from '../../core/session/history/timeline';
import { SPEEDS, type Player } from '../../core/session/history/timeline-player';
import { element } from '../chart/overlay';
import { nextIcon, pauseIcon, playIcon, previousIcon } from './icons';
import { labelOf } from './label';
import { RunPicker } from './run-picker';

export interface TimelineOptions {
  trans: TranslationBundle;
  player: Player;
  sources: {
    /** Opens the cell of an instant, at its line. */
    show(origin: Origin): Promise<void>;
    /** The execution count of the cell that holds the line, if another cell was running. */
    definedIn(origin: Origin): number | undefined;
  };
}

function name(node: HTMLElement, label: string, tooltip = label): void {
  node.ariaLabel = label;
  node.title = tooltip;
}

/** Under a plot: the instant on show, and the controls that move through the history. */
export class TimelineBar extends Widget {
  private readonly transport = element('div', 'timelineRow', this.node);
  private readonly previous = element('button', 'timelineButton', this.transport);
  private readonly play = element('button', 'timelineButton', this.transport);
  private readonly next = element('button', 'timelineButton', this.transport);
  private readonly slider = element('input', 'timelineSlider', this.transport);
  private readonly count = element('span', 'timelineCount', this.transport);
  private readonly speed = element('select', 'cellField', this.transport);
  private readonly latest = element('button', 'timelinePresent', this.transport);
  private readonly details = element('div', 'timelineRow', this.node);
  private readonly label = element('button', 'timelineLabel', this.details);
  private readonly hold = element('label', 'timelineHold', this.details);
  private readonly steady = this.hold.appendChild(document.createElement('input'));
  /** For further controls of the history. */
  readonly slot = element('div', 'timelineSlot', this.details);
  private readonly runs: RunPicker;
  private icon: LabIcon | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly options: TimelineOptions
  ) {
    super();
    const { trans, player } = options;
    const { previous, play, next, slider, speed, latest, steady } = this;
    this.addClass('jp-CppScope-timeline');
    Object.assign(this.node, { role: 'group', ariaLabel: trans.__('History') });
    this.transport.dataset.lmSuppressShortcuts = 'true';
    this.details.classList.add('jp-mod-details');

    name(previous, trans.__('Previous snapshot'), trans.__('Previous snapshot (,)'));
    name(next, trans.__('Next snapshot'), trans.__('Next snapshot (.)'));
    previousIcon.element({ container: previous });
    nextIcon.element({ container: next });
    previous.onclick = () => timeline.step(-1);
    next.onclick = () => timeline.step(1);
    play.onclick = () => player.toggle();

    Object.assign(slider, { type: 'range', min: '0', ariaLabel: trans.__('Timeline') });
    slider.oninput = () => {
      // Frames may have come since the slider was drawn, and its end still means the present.
      timeline.seekIndex(slider.value === slider.max ? Infinity : slider.valueAsNumber);
    };
    slider.onkeydown = event => {
      if (event.key === ' ') {
        event.preventDefault();
        player.toggle();
      }
    };
    name(speed, trans.__('Speed'), trans.__('Speed, in snapshots a second'));
    SPEEDS.forEach(rate => speed.add(new Option(trans.__('%1/s', rate), `${rate}`)));
    speed.onchange = () => (player.speed = Number(speed.value));
    latest.textContent = trans.__('Present');
    name(latest, trans.__('Back to the present'));
    latest.onclick = () => timeline.seek();

    this.runs = new RunPicker(timeline, trans);
    this.count.after(this.runs.node);

    steady.type = 'checkbox';
    steady.onchange = () => (timeline.steady = steady.checked);
    this.hold.append(trans.__('Hold axes'));
    this.hold.title = trans.__('Hold axes and colour limits steady over the whole history');
    this.disposed.connect(player.changed.on(() => this.presentPlayer()));
    this.presentPlayer();
  }

  present(): void {
    const { timeline, slider, label } = this;
    const { trans, sources } = this.options;
    const { instants, index, position, steady } = timeline;
    const origin = instants[index]?.origin ?? { paused: false };
    const text = labelOf(origin, trans, sources.definedIn(origin));
    // One instant is no history, and the plot can use the room.
    if (instants.length < 2) {
      this.transport.remove();
    } else if (!this.transport.parentNode) {
      this.node.prepend(this.transport);
    }
    this.hold.hidden = instants.length < 2;
    this.toggleClass('jp-mod-past', !!position);
    Object.assign(slider, { max: instants.length - 1, value: index, ariaValueText: text });
    this.count.textContent = trans.__('%1 / %2', index + 1, instants.length);
    // The slider must not change its length under a drag.
    this.count.style.minWidth = `${2 * `${instants.length}`.length + 2}ch`;
    // A disabled button would lose the keyboard's focus.
    this.previous.ariaDisabled = `${index < 1}`;
    this.next.ariaDisabled = this.latest.ariaDisabled = `${!position}`;
    this.steady.checked = steady;
    this.runs.present();
    label.textContent = text;
    label.disabled = !origin.cell && !origin.path;
    label.title = label.disabled ? text : trans.__('%1. Go to the source.', text);
    label.onclick = () => void sources.show(origin);
  }

  /** Shows that the limits are still being gathered from the history. */
  set measuring(measuring: boolean) {
    this.hold.ariaBusy = `${measuring}`;
  }

  /** Takes the timeline's keys from anywhere in a view, but for its text fields. */
  listenTo(view: HTMLElement): void {
    const actions: Record<string, (() => void) | undefined> = {
      ',': () => this.timeline.step(-1),
      '.': () => this.timeline.step(1),
      p: () => this.options.player.toggle()
    };
    const typing = 'textarea, select, [contenteditable], input:not([type=range], [type=checkbox])';
    const onKey = (event: KeyboardEvent): void => {
      const { key, ctrlKey, metaKey, altKey, target } = event;
      const action = actions[key.toLowerCase()];
      if (action && !(ctrlKey || metaKey || altKey || (target as Element).closest(typing))) {
        event.preventDefault();
        action();
      }
    };
    // A table keeps the keys that reach it.
    view.addEventListener('keydown', onKey, true);
  }

  private presentPlayer(): void {
    const { player, trans } = this.options;
    const icon = player.playing ? pauseIcon : playIcon;
    if (icon !== this.icon) {
      this.icon = icon;
      this.play.replaceChildren(icon.element());
      const label = player.playing ? trans.__('Pause') : trans.__('Play');
      name(this.play, label, trans.__('%1 (P)', label));
    }
    this.speed.value = `${player.speed}`;
  }
}
