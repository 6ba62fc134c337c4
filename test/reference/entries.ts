// The entry of one function, class or type, as Markdown.
import { format } from 'prettier';
import ts from 'typescript';
import { Signatures, typeParametersOf } from './signatures.js';
import { checker, docOf, isValue, placeOf, symbolAt } from './source.js';

const MAX_DEFINITION = 200;

const hasModifier = (node: ts.Declaration, flags: ts.ModifierFlags) =>
  (ts.getCombinedModifierFlags(node) & flags) !== 0;

/** Not private, not internal, and no name that only the compiler or the runtime uses. */
const isPublic = (node: ts.Declaration) =>
  !hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal') &&
  !/^(#|'~|\[)/.test(ts.getNameOfDeclaration(node)?.getText() ?? '');

const isCall = (node: ts.Node): node is ts.SignatureDeclaration =>
  ts.isFunctionLike(node) && !ts.isAccessor(node);

/** The implementation behind overloads is not public. */
const overloadsOf = (nodes: ts.SignatureDeclaration[]) =>
  nodes.filter((node) => nodes.length === 1 || !('body' in node && node.body));

export class Entries {
  readonly signatures = new Signatures();
  /** Where a doc comment is lacking. */
  readonly undocumented: string[] = [];

  constructor(
    private readonly exported: ReadonlySet<ts.Symbol>,
    private readonly linkTo: (symbol: ts.Symbol) => string,
  ) {}

  async of(symbol: ts.Symbol): Promise<string[]> {
    const declarations = symbol.declarations!;
    const parts = [`## \`${symbol.name}\``];
    const functions = declarations.filter(ts.isFunctionDeclaration);
    parts.push(...(await this.calls(`function ${symbol.name}`, functions)));
    for (const node of declarations) {
      if (ts.isTypeAliasDeclaration(node)) parts.push(...(await this.alias(node, symbol)));
      if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node))
        parts.push(...(await this.type(node)));
      if (ts.isVariableDeclaration(node)) parts.push(...(await this.constant(node)));
    }
    // A type whose fields or definition are shown says something even without a comment.
    const isShown = !isValue(symbol) && parts.some((part) => /^(- `|###|```\w+\ntype .* =)/.test(part));
    if (!isShown && !declarations.some(docOf))
      this.undocumented.push(`${placeOf(declarations[0])} ${symbol.name}`);
    return parts.filter(Boolean);
  }

  private async alias(node: ts.TypeAliasDeclaration, symbol: ts.Symbol): Promise<string[]> {
    const head = `type ${symbol.name}${typeParametersOf(node)}`;
    // A type that the compiler computes says more in words.
    const text = new Signatures().definition(node);
    const isPlain = text.length < MAX_DEFINITION && !/ extends |keyof |typeof /.test(text);
    const isShown = isPlain && !(node.typeParameters && /^\w+<.*>$/.test(text));
    return [await block(isShown ? `${head} = ${this.signatures.definition(node)}` : head), docOf(node)];
  }

  private async type(node: ts.ClassDeclaration | ts.InterfaceDeclaration): Promise<string[]> {
    const isAbstract = hasModifier(node, ts.ModifierFlags.Abstract);
    const kind = ts.isInterfaceDeclaration(node) ? 'interface' : isAbstract ? 'abstract class' : 'class';
    const bases = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types;
    const heritage = bases ? ` extends ${bases.map((base) => this.signatures.type(base)).join(', ')}` : '';
    const isExported = this.exported.has(symbolAt(node.name!)!);
    const members = [...node.members].filter((member) => isExported || !ts.isConstructorDeclaration(member));
    const links = (bases ?? [])
      .filter(({ expression }) => this.signatures.named.has(symbolAt(expression)!))
      .map(({ expression }) => this.linkTo(symbolAt(expression)!));
    return [
      await block(`${kind} ${node.name!.text}${typeParametersOf(node)}${heritage}`),
      [docOf(node), ...links.map((link) => `It also has the members of ${link}.`)].join(' ').trim(),
      ...(await this.members(node.name!.text, members)),
    ];
  }

  private async constant(node: ts.VariableDeclaration): Promise<string[]> {
    const { initializer, name } = node;
    if (initializer && ts.isObjectLiteralExpression(initializer))
      return [docOf(node), ...(await this.members(name.getText(), initializer.properties))];
    return [await block(`const ${this.signatures.field(node, false)}`), docOf(node)];
  }

  private async members(owner: string, all: readonly ts.NamedDeclaration[]): Promise<string[]> {
    const members = all.filter(isPublic);
    const fields = members.filter((node) => !isCall(node));
    const items = fields.map((node) => this.item(node, 'questionToken' in node && !!node.questionToken));
    const nameOf = (node: ts.NamedDeclaration) =>
      node.name?.getText() ?? (ts.isConstructorDeclaration(node) ? `new ${owner}` : owner);
    const sections = [];
    for (const name of new Set(members.filter(isCall).map(nameOf))) {
      const calls = members.filter(isCall).filter((node) => nameOf(node) === name);
      const [first] = calls;
      const isStatic =
        hasModifier(first, ts.ModifierFlags.Static) || ts.isObjectLiteralExpression(first.parent);
      const title = isStatic ? `${owner}.${name}` : name;
      const mark = 'questionToken' in first && first.questionToken ? '?' : '';
      sections.push(`### \`${title}\``, ...(await this.calls(title + mark, calls)));
    }
    return [items.join('\n'), ...sections];
  }

  private item(node: ts.Declaration, isOptional: boolean): string {
    const doc = docOf(node);
    return `- \`${this.signatures.field(node, isOptional)}\`${doc && `  \n  ${doc.replaceAll('\n', '\n  ')}`}`;
  }

  private async calls(name: string, nodes: ts.SignatureDeclaration[]): Promise<string[]> {
    const parts: string[] = [];
    const listed = new Set<string>();
    for (const node of overloadsOf(nodes)) {
      const options = node.parameters.find((parameter) => this.hasFieldsOfItsOwn(parameter));
      parts.push(await block(this.signatures.call(name, node, options)), docOf(node));
      const items = options ? this.fieldsOf(options).filter((item) => !listed.has(item)) : [];
      if (items.length === 0) continue;
      const lead = listed.size > 0 ? 'differs from the above in' : 'has';
      parts.push(`\`${options!.name.getText()}\` ${lead} these fields:`, items.join('\n'));
      for (const item of items) listed.add(item);
    }
    return parts;
  }

  /** An object of options whose type has no exported name to look up. */
  private hasFieldsOfItsOwn({ name, type }: ts.ParameterDeclaration): boolean {
    if (!type || !/^(options|definition)$/.test(name.getText())) return false;
    if (ts.isTypeLiteralNode(type)) return type.members.some(docOf);
    return !(ts.isTypeReferenceNode(type) && this.exported.has(symbolAt(type.typeName)!));
  }

  private fieldsOf({ type }: ts.ParameterDeclaration): string[] {
    const isOptional = (field: ts.Symbol) => (field.flags & ts.SymbolFlags.Optional) !== 0;
    const fields = checker.getPropertiesOfType(checker.getTypeFromTypeNode(type!));
    return fields
      .toSorted((a, b) => +isOptional(a) - +isOptional(b))
      .flatMap((field) => {
        const node = field.declarations?.findLast(docOf) ?? field.declarations?.at(-1);
        return node && isPublic(node) ? this.item(node, isOptional(field)) : [];
      });
  }
}

/** The fence is `typescript`, since the package's tests run every block that is marked `ts`. */
async function block(signature: string): Promise<string> {
  return `\`\`\`typescript\n${signature.length > 100 ? await broken(signature) : signature}\n\`\`\``;
}

/** Prettier breaks only whole declarations into lines, so a call is given the head of a function for a moment. */
async function broken(signature: string): Promise<string> {
  const options = { parser: 'typescript', singleQuote: true, printWidth: 100 };
  if (/^(type|const) .*[=:]/.test(signature)) return (await format(signature, options)).replace(/;\n$/, '');
  if (/^(type|const) /.test(signature)) return signature;
  if (/^(abstract|class|interface) /.test(signature)) return signature.replace(' extends ', '\n  extends ');
  const [name] = /^[^<(]+/.exec(signature)!;
  const standIn = `function ${'f'.repeat(Math.max(1, name.length - 'function '.length))}`;
  const text = await format(standIn + signature.slice(name.length), options);
  return name + text.slice(standIn.length).replace(/;\n$/, '');
}
