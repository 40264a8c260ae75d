export const COLORS = {
  open: "#0b1024",
  lines: "#1a2242",
  solid: "#4a5b9c",
  rim: "#a9bcff",
  slow: "#14605f",
  spawn: "#ffe066",
  clamp: "#ffb84d",
  wrap: "#4de3ff",
  object: "#ffffff",
  /** Over art, which may be of any colour. */
  solidOverArt: "#ff2d55",
  slowOverArt: "#00e0c0",
  passedOver: "#ff9f0a",
  text: "#8d9bd1",
};

/** By `Cell` value. */
export const CELL_COLORS = [COLORS.open, COLORS.solid, COLORS.slow, COLORS.spawn];
