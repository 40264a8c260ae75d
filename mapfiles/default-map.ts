export const DEFAULT_MAP = "junction";
