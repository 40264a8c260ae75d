import { PICTURE_ROUTE } from "../../../shared/map/thumbnail-route.ts";
import { SERVER_URL } from "../address.ts";
import { h } from "../dom.ts";

/** A map's picture. Its name always stands beside it. */
export function mapPicture(map: string): HTMLElement {
  const src = new URL(`${PICTURE_ROUTE}?${new URLSearchParams({ map })}`, SERVER_URL).href;
  return h("img", { class: "map-picture", loading: "lazy", alt: "", src });
}

/** Radio buttons, which the style sheet shows as their labels alone. */
export class Choices {
  readonly element: HTMLElement;
  readonly #group: string;

  constructor(label: string, group: string) {
    this.#group = group;
    this.element = h("div", { class: `choices ${group}`, role: "radiogroup", "aria-label": label });
  }

  get value(): string | undefined {
    return this.element.querySelector<HTMLInputElement>(":checked")?.value;
  }

  /** Checks `wanted` if it is among the values, and otherwise the first. */
  offer(values: string[], wanted: string | undefined, labelOf: (value: string) => (Node | string)[]): void {
    const chosen = values.find((value) => value === wanted) ?? values[0];
    const labels = values.map((value) => {
      const radio = h("input", { type: "radio", name: this.#group, value });
      radio.checked = value === chosen;
      return h("label", {}, radio, ...labelOf(value));
    });
    this.element.replaceChildren(...labels);
  }
}
