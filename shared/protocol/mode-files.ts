/** Where a server offers the files of its modes, relative to its page. */
export const MODE_FILES_ROUTE = "api/modes";

/** `image` is the name that the mode's rules give. */
export const modeImagePath = (mode: string, image: string): string =>
  `${MODE_FILES_ROUTE}/${mode}/images/${encodeURIComponent(image)}`;

/** The module of a mode's custom movement. */
export const movementPath = (mode: string): string => `${MODE_FILES_ROUTE}/${mode}/movement.js`;
