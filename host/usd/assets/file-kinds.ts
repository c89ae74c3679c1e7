/** The extensions of the files that a scene is made of. */
export const FILE_KINDS = {
  scene: ['usd', 'usda', 'usdc', 'usdz'],
  model: ['gltf', 'glb', 'bin', 'obj', 'mtl', 'stl', 'ply', 'mtlx'],
  image: ['png', 'jpg', 'jpeg', 'exr', 'hdr', 'webp', 'avif', 'gif', 'bmp', 'tga', 'tif', 'tiff', 'tx'],
} as const satisfies Record<string, readonly string[]>;
