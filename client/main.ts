import { App } from "./ui/app.ts";

new App(document.querySelector("main") as HTMLElement).route();
