// What runs inside the page. Rows reach it through `Lab.page`.
export * from './debugger';
export * from './gestures';
export * from './kernels';
export * from './notebook';
export * from './paint';
export * from './stepping';
export * from './waiting';
