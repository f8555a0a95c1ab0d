const MODEL_EXTENSION = /\.(?:ifc\.gz|ifc\.zip|ifc|ifczip|zip|gz)$/i;

/** Whether a file of this name is taken for a model. How it is read depends on its bytes alone. */
export function isModelFileName(name: string): boolean {
  return MODEL_EXTENSION.test(name);
}

export function withoutModelExtension(name: string): string {
  return name.replace(MODEL_EXTENSION, '');
}
