// Declarations as a reader wants them: without bodies, and without what only steers the compiler's inference.
import ts from 'typescript';
import { checker, nodesIn, pathOf, symbolAt } from './source.js';

const printer = ts.createPrinter({ removeComments: true });

function withoutHints(node: ts.Node): ts.Node {
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === 'NoInfer')
    return withoutHints(node.typeArguments![0]);
  return ts.visitEachChild(node, withoutHints, undefined);
}

export const typeParametersOf = ({ typeParameters }: { typeParameters?: readonly { name: ts.Node }[] }) =>
  typeParameters ? `<${typeParameters.map(({ name }) => name.getText()).join(', ')}>` : '';

/** Prints declarations, and remembers which of the package's own types they name. */
export class Signatures {
  readonly named = new Set<ts.Symbol>();

  type(node: ts.TypeNode | ts.ExpressionWithTypeArguments): string {
    for (const name of nodesIn(node, ts.isIdentifier)) {
      const symbol = symbolAt(name);
      const isType = ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface | ts.SymbolFlags.Class;
      if (symbol?.declarations && symbol.flags & isType && pathOf(symbol.declarations[0]).startsWith('src/'))
        this.named.add(symbol);
    }
    return printer
      .printNode(ts.EmitHint.Unspecified, withoutHints(node), node.getSourceFile())
      .replace(/\s+/g, ' ')
      .replaceAll('; }', ' }')
      .replace(/(?<=\[) | (?=\])/g, '');
  }

  /** A choice of texts is spelt out, even if the source derives it from a list. */
  definition(alias: ts.TypeAliasDeclaration): string {
    const type = /typeof /.test(alias.type.getText()) ? checker.getTypeAtLocation(alias.name) : undefined;
    return type?.isUnion() && type.types.every((each) => each.isStringLiteral())
      ? type.types.map(({ value }) => `'${value}'`).join(' | ')
      : this.type(alias.type);
  }

  field(node: ts.Declaration, isOptional: boolean): string {
    const name = ts.getNameOfDeclaration(node)!.getText() + (isOptional ? '?' : '');
    const isMethod = ts.isMethodSignature(node) || ts.isMethodDeclaration(node);
    return isMethod ? this.call(name, node) : `${name}: ${this.typeOf(node)}`;
  }

  /** The type of `spreadOut` is left out, since its fields are listed. */
  call(name: string, node: ts.SignatureDeclaration, spreadOut?: ts.ParameterDeclaration): string {
    const parameters = node.parameters
      .filter((parameter) => parameter.name.getText() !== 'this')
      .map((parameter) => {
        const { dotDotDotToken, name, questionToken, initializer } = parameter;
        const head = `${dotDotDotToken ? '...' : ''}${name.getText()}${questionToken || initializer ? '?' : ''}`;
        return parameter === spreadOut ? head : `${head}: ${this.typeOf(parameter)}`;
      });
    const isBrief = (node.typeParameters?.length ?? 0) <= 2;
    const head = `${name}${isBrief ? typeParametersOf(node) : ''}(${parameters.join(', ')})`;
    if (ts.isConstructorDeclaration(node)) return head;
    const result = () => checker.typeToString(checker.getSignatureFromDeclaration(node)!.getReturnType());
    return `${head}: ${node.type ? this.type(node.type) : result()}`;
  }

  private typeOf(node: ts.Declaration & { type?: ts.TypeNode }): string {
    if (node.type) return this.type(node.type);
    return checker.typeToString(checker.getTypeAtLocation(node)).replaceAll('"', "'");
  }
}
