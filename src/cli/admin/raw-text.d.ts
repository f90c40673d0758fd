/** The text of a file, which the bundler puts into the bundle. */
declare module '*.yaml?raw' {
  const text: string;
  export default text;
}
