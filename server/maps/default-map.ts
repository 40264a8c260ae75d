export const DEFAULT_MAP = "void";
