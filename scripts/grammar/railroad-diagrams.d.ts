/** The library has no types of its own. These are the parts of it that the page uses. */
declare module 'railroad-diagrams' {
  export interface Shape {
    readonly width: number;
  }

  interface Diagram {
    readonly items: Shape[];
    format(top: number, right: number, bottom: number, left: number): { toString(): string };
  }

  const railroad: {
    Diagram: ((...items: Shape[]) => Diagram) & { INTERNAL_ALIGNMENT: string };
    Terminal(text: string): Shape;
    NonTerminal(text: string): Shape;
    Comment(text: string): Shape;
    Skip(): Shape;
    Sequence(...items: Shape[]): Shape;
    Choice(straight: number, ...items: Shape[]): Shape;
    ZeroOrMore(item: Shape): Shape;
    OneOrMore(item: Shape, separator?: Shape): Shape;
  };
  export default railroad;
}
