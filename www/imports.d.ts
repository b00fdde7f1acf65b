/** A style sheet with its imports resolved and minified, as text for a shadow root. */
declare module '*.css?inline' {
  const text: string;
  export default text;
}
