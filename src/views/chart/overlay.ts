import type { Box } from '../../core/draw/box';
import type { Readout } from '../../core/render/describe';
import type { LegendEntry } from '../../core/render/scene';

export function place(node: HTMLElement, { x, y, width, height }: Box): void {
  const px = (value: number) => `${value}px`;
  Object.assign(node.style, { left: px(x), top: px(y), width: px(width), height: px(height) });
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  name: string,
  parent: HTMLElement
): HTMLElementTagNameMap[Tag] {
  const node = parent.appendChild(document.createElement(tag));
  node.className = `jp-CppScope-${name}`;
  return node;
}

/** Appends a button that looks like a link. */
export function addLink(parent: HTMLElement, text: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(element('button', 'link', parent), { textContent: text, onclick });
}

/** The elements over the canvas: the read-out, and buttons that make the drawn legend operable. */
export class Overlay {
  private readonly highlight: HTMLElement;
  private readonly readout: HTMLElement;
  private readonly buttons: HTMLButtonElement[] = [];

  constructor(
    private readonly host: HTMLElement,
    private readonly toggle: (name: string) => void
  ) {
    this.highlight = element('div', 'highlight', host);
    this.readout = element('div', 'readout', host);
    this.hideReadout();
  }

  /** Buttons are kept between scenes, so that the one in focus stays there. */
  showLegend(entries: readonly LegendEntry[]): void {
    this.buttons.splice(entries.length).forEach(button => button.remove());
    entries.forEach(({ plot, text, box }, i) => {
      const button = (this.buttons[i] ??= element('button', 'legendEntry', this.host));
      button.title = text;
      button.ariaLabel = text;
      button.ariaPressed = String(!plot.hidden);
      button.onclick = () => this.toggle(plot.data);
      place(button, box);
    });
  }

  /** Beside the pointer at (x, y), on the side where there is room. */
  showReadout({ lines, box }: Readout, x: number, y: number): void {
    const { highlight, readout, host } = this;
    highlight.hidden = readout.hidden = false;
    highlight.classList.toggle('jp-mod-point', box.width < 4 && box.height < 4);
    place(highlight, box);
    readout.textContent = lines.join('\n');
    const { offsetWidth: width, offsetHeight: height } = readout;
    const left = x + 14 + width <= host.clientWidth ? x + 14 : Math.max(0, x - 14 - width);
    const top = y - 10 - height >= host.scrollTop ? y - 10 - height : y + 20;
    readout.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
  }

  hideReadout(): void {
    this.highlight.hidden = this.readout.hidden = true;
    this.readout.textContent = '';
  }
}
