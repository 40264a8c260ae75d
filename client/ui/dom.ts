import type { Point } from "../../shared/space/vector.ts";
import { css, emblemOf } from "../render/palette.ts";

type Child = Node | string | false | null | undefined;

/** Builds an element. A string child becomes a text node, so nothing that users write is ever parsed as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export function button(label: Child, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", ({ detail }) => {
    // A button that kept the focus after a mouse click would take the Space key from the game.
    if (detail > 0) element.blur();
    onClick();
  });
  return element;
}

/** Writes only a change, which spares layout and keeps screen readers from repeating themselves. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function show(element: HTMLElement, shown: unknown): void {
  if (element.hidden !== !shown) element.hidden = !shown;
}

export function svgOf(path: string, viewBox: string, className: string): SVGSVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  for (const [name, value] of Object.entries({ viewBox, class: className, "aria-hidden": "true" }))
    svg.setAttribute(name, value);
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", path);
  return svg;
}

/** A team's shape, in a colour. */
export function emblem(team: number, color: number): SVGSVGElement {
  const points = emblemOf(team).map(({ x, y }: Point) => `${x.toFixed(2)} ${y.toFixed(2)}`);
  const svg = svgOf(`M${points.join("L")}Z`, "-1.2 -1.2 2.4 2.4", "emblem");
  svg.style.color = css(color);
  return svg;
}
