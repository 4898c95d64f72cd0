import { isIdentifier, propertyKey, quoted } from './code.ts';
import type { Imports } from './names.ts';
import type { TypeDefinition, Shape } from './shape.ts';

export function memberAccess(imports: Imports, shape: Extract<Shape, { kind: 'enum member' }>): string {
  const access = isIdentifier(shape.member) ? `.${shape.member}` : `[${quoted(shape.member)}]`;
  return imports.use(shape.of, 'value') + access;
}

export function templateText(texts: readonly string[], parts: readonly string[]): string {
  const escaped = texts.map((text) =>
    JSON.stringify(text)
      .slice(1, -1)
      .replaceAll(/`|\$(?=\{)/g, '\\$&'),
  );
  return `\`${escaped.map((text, index) => (index === 0 ? text : `\${${parts[index - 1]}}${text}`)).join('')}\``;
}

/** Writes out the type of what is generated, for a recursive type that the test file cannot import. */
export function typeText(
  root: Shape,
  imports: Imports,
  nameOf: (definition: TypeDefinition) => string,
): string {
  const text = (shape: Shape): string => {
    switch (shape.kind) {
      case 'definition':
        return shape.name === undefined ? text(shape.shape as Shape) : nameOf(shape);
      case 'hole':
        return 'never';
      case 'basic':
        return shape.type;
      case 'literal':
        return shape.code;
      case 'enum member':
        return `typeof ${memberAccess(imports, shape)}`;
      case 'template':
        return templateText(shape.texts, shape.parts.map(text));
      case 'union':
        return shape.parts.map(text).join(' | ');
      case 'object':
        return `{ ${shape.fields.map((field) => `${propertyKey(field.name)}${field.isOptional ? '?' : ''}: ${text(field.shape)}`).join('; ')} }`;
      case 'tuple':
        return `[${shape.parts.map((part, index) => (index === shape.rest ? '...' : '') + text(part)).join(', ')}]`;
      case 'array':
        return `Array<${text(shape.parts[0])}>`;
      case 'set':
        return `Set<${text(shape.parts[0])}>`;
      case 'promise':
        return `Promise<${text(shape.parts[0])}>`;
      case 'function':
        return `(() => ${text(shape.parts[0])})`;
      case 'map':
        return `Map<${shape.parts.map(text).join(', ')}>`;
      case 'dictionary':
        return `{ [key: string]: ${text(shape.parts[1])} }`;
    }
  };
  return text(root);
}
