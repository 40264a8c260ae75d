import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { Field } from "../../shared/map/file/field.ts";
import { quote } from "../../shared/text/quote.ts";
import type { MapFiles } from "../files.ts";

const PROJECT = /\.tiled-project$/i;
/** Where classes were kept before Tiled 1.9 moved them into the project. */
const OBJECT_TYPES = /^objecttypes\.(?:xml|json)$/i;

interface ProjectClass {
  members: Field;
  /** Its file, quoted. */
  source: string;
}

function holds(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The classes of the Tiled project that a map belongs to. A map does not name its project, so that is looked for. */
export class Project {
  readonly #map: string;
  readonly #files: MapFiles;
  #classes: Map<string, ProjectClass> | undefined;
  /** The files that hold the classes that the map has used. */
  readonly sources = new Set<string>();

  constructor(map: string, files: MapFiles) {
    this.#map = resolve(map);
    this.#files = files;
  }

  /** The default properties of a class. Nothing is read until a map uses one. */
  membersOf(className: string): Field | undefined {
    this.#classes ??= this.#search();
    const found = this.#classes.get(className);
    if (found) this.sources.add(found.source);
    return found?.members;
  }

  /** The nearest folder, from the map's own upward, that has any classes for it. */
  #search(): Map<string, ProjectClass> {
    for (let folder = dirname(this.#map); ; folder = dirname(folder)) {
      const names = this.#files.namesIn(folder).filter((name) => PROJECT.test(name) || OBJECT_TYPES.test(name));
      // A project's classes beat the older file's, so they come last.
      names.sort((a, b) => Number(PROJECT.test(a)) - Number(PROJECT.test(b)) || a.localeCompare(b, "en"));
      const classes = names.flatMap((name) => this.#classesIn(join(folder, name)));
      if (classes.length > 0 || dirname(folder) === folder) return new Map(classes);
    }
  }

  #classesIn(file: string): [string, ProjectClass][] {
    const shown = quote(relative(dirname(this.#map), file), 200);
    try {
      const root = new Field(this.#files.parse(file, (message) => this.#files.warn(`${shown}: ${message}`)));
      const classes = PROJECT.test(file) ? this.#projectClasses(root, file) : root.items();
      return classes.map((type): [string, ProjectClass] => {
        const members = type.get("members").present ? type.get("members") : type.get("properties");
        // A fault in a member must show here, where it is only a warning.
        for (const member of members.items()) member.get("name").text("");
        return [type.get("name").text(), { members, source: shown }];
      });
    } catch (error) {
      this.#files.warn(
        `cannot read ${shown}, so its classes' default properties are lost: ${(error as Error).message}`,
      );
      return [];
    }
  }

  #projectClasses(project: Field, file: string): Field[] {
    const home = dirname(file);
    const folders = project.get("folders").items();
    const paths = folders.map((folder) => resolve(home, folder.text().replaceAll("\\", "/")));
    const isMaps = home === dirname(this.#map) || paths.length === 0 || paths.some((path) => holds(path, this.#map));
    const types = isMaps ? project.get("propertyTypes").items() : [];
    return types.filter((type) => type.get("type").value === "class");
  }
}
