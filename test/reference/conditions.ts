// The conditions that the source can throw, found by following each error's first argument back to its texts.
import ts from 'typescript';
import { checker, nodesIn, placeOf, sourceFiles, symbolAt } from './source.js';

const isCall = (node: ts.Node) => ts.isCallExpression(node) || ts.isNewExpression(node);
const calls = sourceFiles.flatMap((file) => nodesIn(file, isCall));

const lastNameOf = (node: ts.Node) => (ts.isPropertyAccessExpression(node) ? node.name : node);

/** Stands for a part that is known only at run time. */
const ANY = '*';

function textsOf(node: ts.Node): string[] {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isParenthesizedExpression(node)) return textsOf(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(textsOf);
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap((span) => [textsOf(span.expression), [span.literal.text]]);
    return parts.reduce(joined, [node.head.text]);
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return joined(textsOf(node.left), textsOf(node.right));
  const declaration = ts.isIdentifier(node) ? symbolAt(node)?.valueDeclaration : undefined;
  if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer)
    return textsOf(declaration.initializer);
  if (declaration && ts.isParameter(declaration)) return argumentsFor(declaration).flatMap(textsOf);
  return [ANY];
}

const joined = (starts: string[], ends: string[]) =>
  starts.flatMap((start) => ends.map((end) => start + end));

function argumentsFor(parameter: ts.ParameterDeclaration): ts.Node[] {
  const name = ts.getNameOfDeclaration(parameter.parent)!;
  const position = parameter.parent.parameters.indexOf(parameter);
  const isCalled = ({ expression }: (typeof calls)[number]) =>
    lastNameOf(expression).getText() === name.getText() &&
    symbolAt(lastNameOf(expression)) === checker.getSymbolAtLocation(name);
  return calls.filter(isCalled).flatMap((call) => call.arguments?.[position] ?? parameter.initializer ?? []);
}

/** The message as it is written, with … for what is filled in. */
function messageOf(node: ts.Node | undefined): string {
  if (node && ts.isStringLiteralLike(node)) return node.text;
  if (node && ts.isBinaryExpression(node)) return messageOf(node.left) + messageOf(node.right);
  if (!node || !ts.isTemplateExpression(node)) return '…';
  return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('…');
}

/** A codec's `Mismatch` becomes a `TwsError`, except in the readers of files, which report it by line. */
const isError = (call: (typeof calls)[number]) =>
  ts.isNewExpression(call) &&
  (call.expression.getText() === 'TwsError' ||
    (call.expression.getText() === 'Mismatch' && !placeOf(call).startsWith('src/ingest/')));

/** The one place that passes a mismatch's condition on. The suffix that it may add has no entry of its own. */
const isPassedOn = (call: ts.Node) =>
  ts.findAncestor(call, ts.isFunctionDeclaration)?.name?.text === 'explainMismatch';

export const conditions = calls
  .filter((call) => isError(call) && !isPassedOn(call))
  .flatMap((call) =>
    textsOf(call.arguments![0]).map((text) => ({
      // A subclass that is made at run time is described under its class.
      name: text.replace(`.${ANY}`, ''),
      message: messageOf(call.arguments![1]),
      place: placeOf(call),
    })),
  );
