/** Takes `?map=NAME`, and answers with a small PNG of that map. */
export const PICTURE_ROUTE = "api/map-picture";
