/* exported inTenths, Easel */
/* Drawing a sheet. Its lengths are millimetres with y upwards; pens and type keep their size at any zoom. */

/** @param {Pair} pixel */
const inTenths = ([x, y]) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;

class Easel {
  /** @type {Lens} The point in the middle, and the pixels in a millimetre. */
  lens = { x: 0, y: 0, scale: 1 };
  // How much more an upright millimetre is enlarged than a level one. Triangles that are similar stay so.
  stretch = 1;
  width = 0;
  height = 0;
  // In pixels: the unit of pens and dots, and the size of the type.
  pen = 5;
  type = 24;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
    this.grid = svgElement(svg, "path", "grid");
    this.underlay = svgElement(svg, "g", "underlay");
    this.lines = new Shapes(svg, "path", "lines");
    this.dots = new Shapes(svg, "circle", "dots");
    this.leaders = new Shapes(svg, "path", "leaders");
    this.plates = new Shapes(svg, "rect", "plates");
    this.names = new Shapes(svg, "text", "lettering");
  }

  measure() {
    ({ width: this.width, height: this.height } = this.svg.getBoundingClientRect());
  }

  /** @type {(point: Pair) => Pair} */
  toPixels = ([x, y]) => [this.width / 2 + (x - this.lens.x) * this.lens.scale, this.height / 2 - (y - this.lens.y) * this.lens.scale * this.stretch];

  /** @type {(pixel: Pair) => Pair} */
  toSheet = ([x, y]) => [this.lens.x + (x - this.width / 2) / this.lens.scale, this.lens.y - (y - this.height / 2) / this.lens.scale / this.stretch];

  /** @type {(point: Pair) => Pair} */
  toWindow = (point) => {
    const [{ left, top }, [x, y]] = [this.svg.getBoundingClientRect(), this.toPixels(point)];
    return [left + x, top + y];
  };

  /** @param {Pair} point */
  shows(point) {
    const [x, y] = this.toPixels(point);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** @param {Pair[]} path whose straight pieces are cut to the view, and given in pixels */
  pieces(path) {
    const points = path.map(this.toPixels);
    const pieces = points.slice(1).map((end, at) => within(points[at], end, [-9, -9, this.width + 9, this.height + 9]));
    return pieces.filter((piece) => piece !== null).filter(([start, end]) => Number.isFinite(start[0] + start[1] + end[0] + end[1]));
  }

  /**
   * @param {Drawing} drawing
   * @param {NameOnSheet[]} names
   * @param {Edges[]} covered parts of the view, in pixels
   */
  place(drawing, names, covered) {
    /** @type {Edges[]} */
    const dots = drawing.dots.map((dot) => this.toPixels(dot.at)).map(([x, y]) => [x - 2, y - 2, x + 2, y + 2]);
    const lines = drawing.strokes.flatMap((stroke) => (stroke.path.length === 2 ? this.pieces(stroke.path) : []));
    return placeNames(names, { toPixels: this.toPixels, area: [0, 0, this.width, this.height], lines, taken: [...covered, ...dots] }, this.type);
  }

  /**
   * @param {Drawing} drawing
   * @param {PlacedName[]} names
   */
  draw({ strokes, dots }, names) {
    const [x, y] = this.toPixels([0, 0]);
    setAttributes(this.underlay, { transform: `translate(${x} ${y}) scale(${this.lens.scale})` });
    this.rule();
    this.lines.show(
      strokes.map(({ path, pen: [colour, width, dashes], look }) => ({
        d: this.pieces(path).map(([start, end]) => `M${inTenths(start)}L${inTenths(end)}`).join(""),
        stroke: colour,
        "stroke-width": width * this.pen,
        "stroke-dasharray": dashes.map((dash) => dash * this.pen).join(" ") || "none",
        class: look ?? "",
      })),
    );
    this.dots.show(
      dots.filter((dot) => this.shows(dot.at)).map(({ at, radius, colour }) => {
        const [cx, cy] = this.toPixels(at);
        return { cx, cy, r: radius * this.pen, fill: colour };
      }),
    );
    this.letter(names.map((name) => ({ ...name, at: this.toPixels(name.at) })));
  }

  /** @param {PlacedName[]} names whose points are in pixels */
  letter(names) {
    setAttributes(this.names.group, { "font-size": this.type, "text-anchor": "middle" });
    this.names.show(
      names.map(({ at, dx, dy, text, colour, look, isText }) => ({ x: at[0] + dx, y: at[1] + dy + 0.3 * this.type, text, fill: colour, class: isText ? `${look} words` : look })),
    );
    // A leader is bowed, so that it cannot be taken for a line of the construction.
    this.leaders.show(names.flatMap(({ at, tip }) => (tip ? [{ d: `M${at}q${0.5 * tip[0] + 0.2 * tip[1]} ${0.5 * tip[1] - 0.2 * tip[0]} ${tip}` }] : [])));
    this.plates.show(
      names.filter((name) => name.look === "figure").map(({ at, dx, dy, halfWidth, halfHeight }) => {
        return { x: at[0] + dx - halfWidth, y: at[1] + dy - halfHeight, width: 2 * halfWidth, height: 2 * halfHeight, rx: 5 };
      }),
    );
  }

  /** Centimetres, or whichever power of ten lies far enough apart. */
  rule() {
    const pitch = this.lens.scale * 10 ** Math.ceil(Math.log10(12 / this.lens.scale));
    const [x, y] = this.toPixels([0, 0]);
    let path = "";
    for (let at = x % pitch; at < this.width; at += pitch) path += `M${at.toFixed(1)} 0V${this.height}`;
    for (let at = y % (pitch * this.stretch); at < this.height; at += pitch * this.stretch) path += `M0 ${at.toFixed(1)}H${this.width}`;
    setAttributes(this.grid, { d: path });
  }
}
