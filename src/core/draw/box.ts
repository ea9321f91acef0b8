export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export interface Size {
  width: number;
  height: number;
}
