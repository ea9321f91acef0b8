/** CSS colours and the font of a picture. They belong to the viewer, not to the figure. */
export interface Theme {
  text: string;
  mutedText: string;
  axis: string;
  gridLine: string;
  /** Painted behind a picture that leaves the page. */
  background?: string;
  fontFamily: string;
  palette: readonly string[];
}

export const lightTheme: Theme = {
  text: '#212121',
  mutedText: '#616161',
  axis: '#bdbdbd',
  gridLine: '#ececec',
  background: '#ffffff',
  fontFamily: 'system-ui, sans-serif',
  palette: ['#1f6fd0', '#e8710a', '#12946b', '#c9388b', '#7e57c2', '#0a9fb5', '#a68500', '#8d6e63']
};

export const darkTheme: Theme = {
  ...lightTheme,
  text: '#ffffff',
  mutedText: '#bdbdbd',
  axis: '#616161',
  gridLine: '#2a2a2a',
  background: '#111111',
  palette: ['#5aa9ff', '#ffa14a', '#3ecf9a', '#f577b9', '#b39dff', '#45d3e6', '#e3c84b', '#c4a79c']
};
