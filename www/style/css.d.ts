/** The build hands stylesheets to scripts as text, for the instrument's shadow root. */
declare module '*.css' {
  const text: string;
  export default text;
}
