// The bundler gives a plugin these files as text.

declare module '*.usda' {
  const text: string;
  export default text;
}

declare module '*.glsl' {
  const text: string;
  export default text;
}
