// What people come to do. A task has one or more starts, and a start is an example with a few questions on it.
//
// A question sets the design's `key`. It is a line of text, unless it has `choices` or takes a `file`. A bare number
// is in its `unit`, which is written into the design if `spelled`. `drops` names the keys that suit only the
// example's own file, `replaces` a key that says the same in another way, and `spares` a key whose fault the
// answer cures. `formats` go into the zip, which `gives` describes. A start `omits` a key of its example that
// would not suit other answers.

const ask = (key, label, unit, help, more) => ({ key, label, unit, help, ...more });
const inInches = (question) => ({ ...question, unit: "in", spelled: true });

const RATIO = ask("ratio", "Ratio", ": 1", "How many times the input turns for one turn of the output.", {
  replaces: "teeth",
});
const TEETH = ask("teeth", "Numbers of teeth", "", "Of the driving gear and of the driven one.");
const MODULE = ask(
  "module",
  "Tooth size (module)",
  "mm",
  "A gear's diameter is about this size times its number of teeth.",
);
const THICKNESS = ask("face_width", "Thickness", "mm");
const WIDTH = ask("face_width", "Face width", "mm");
const BORE = ask("body.bore", "Shaft hole", "mm");
const TORQUE = ask("load.torque", "Input torque", "N·m");
const SPEED = ask("load.speed", "Input speed", "rpm");
const DRIVER_TEETH = ask("teeth", "Teeth on the driver");
const material = (...choices) => ask("material.name", "Material", "", "", { choices });

const TO_MAKE = {
  formats: ["dxf", "svg", "stl", "html"],
  gives: "outlines to cut, solids to print, and the report",
};
const TO_READ = { formats: ["html", "pdf"], gives: "the report, as a web page and as a PDF" };

/** A figure that is dropped on the list starts the task that `takesFigures`. A task stays open for another design that it `follows`. */
export const TASKS = [
  {
    title: "Two gears that mesh",
    about: "Give a ratio, and get a pair to print, cut or machine.",
    picture: "spur-pair",
    starts: [
      {
        label: "Printed or machined",
        example: "spur-pair",
        questions: [RATIO, MODULE, THICKNESS, BORE],
        ...TO_MAKE,
      },
      {
        label: "Cut from plywood",
        example: "plywood-pair",
        questions: [
          RATIO,
          MODULE,
          { ...THICKNESS, label: "Sheet thickness" },
          BORE,
          ask("fabrication.kerf", "Kerf", "mm", "The width that the laser burns away."),
          ask(
            "fabrication.sheet",
            "Sheet size",
            "mm",
            "Its width and height. If this is empty, they are 600, 400.",
          ),
        ],
        formats: ["sheet", "template"],
        gives: "a cutting sheet for the laser, and a full-size template for a saw",
      },
      {
        label: "In inches",
        example: "inch-pair",
        questions: [
          TEETH,
          ask("module", "Diametral pitch", "DP", "The teeth per inch of diameter.", { spelled: true }),
          inInches(THICKNESS),
          inInches(BORE),
        ],
        ...TO_MAKE,
      },
    ],
  },
  {
    title: "A gear from my drawing",
    about: "Drop a picture, and get that shape as a gear with its mate.",
    picture: "cat",
    takesFigures: true,
    starts: [
      {
        example: "cat",
        questions: [
          ask("curve", "Your picture", "", "A dark shape on a light ground, as a PNG, JPEG, SVG or DXF.", {
            file: true,
            drops: ["teeth", "cover_plates"],
          }),
          ask("size", "Size", "mm", "The longest extent of the shape."),
          BORE,
        ],
        ...TO_MAKE,
      },
    ],
  },
  {
    title: "A motion",
    about: "Make an output speed up, slow down or follow a table.",
    picture: "ellipses",
    starts: [
      {
        label: "From a formula",
        example: "two-lobe",
        questions: [
          ask("law", "Output angle", "", "As a formula in phi, the input angle. Both are in radians.", {
            wide: true,
          }),
          DRIVER_TEETH,
          MODULE,
        ],
        ...TO_MAKE,
      },
      {
        label: "From a table",
        example: "measured-law",
        questions: [
          ask("table", "Your table", "", "Two columns in degrees: the input angle and the output angle.", {
            file: true,
          }),
          DRIVER_TEETH,
          ask("center_distance", "Distance between the shafts", "mm"),
        ],
        ...TO_MAKE,
      },
      { label: "A quick return", example: "ellipses", questions: [DRIVER_TEETH, BORE], ...TO_MAKE },
      { label: "A near stop", example: "near-dwell", questions: [DRIVER_TEETH, BORE], ...TO_MAKE },
    ],
  },
  {
    title: "A reducer for a duty",
    about: "Give a ratio and a load, and get a whole gearbox or a robot joint.",
    picture: "planetary",
    follows: ({ kind }) => kind === "gearbox",
    starts: [
      {
        label: "A steel gearbox",
        example: "size-a-reducer",
        questions: [
          RATIO,
          ask("load.power", "Motor power", "kW", "", { spelled: true }),
          SPEED,
          ask("load.life", "Life", "h", "How long it must run. If this is empty, it is 20,000 hours."),
        ],
        formats: ["drawing", "pdf"],
        gives: "the gearbox's shop drawings, its parts list and its report",
      },
      {
        label: "A printed robot joint",
        example: "size-a-joint",
        questions: [
          RATIO,
          ask("load.output_torque", "Output torque", "N·m"),
          SPEED,
          ask("max_diameter", "Largest diameter", "mm"),
          ask("motor", "Motor", "", "", { choices: ["NEMA 17", "NEMA 23", "NEMA 34"] }),
          material("PLA", "PETG", "POM", "PA66"),
        ],
        formats: ["stl", "html"],
        gives: "the joint's solids to print, its parts list and its report",
      },
    ],
  },
  {
    title: "Copy a broken gear",
    about: "Give a photo and one caliper reading, and get a replacement.",
    picture: "gear-scan",
    starts: [
      {
        example: "gear-scan",
        questions: [
          ask(
            "file",
            "Your photo or scan",
            "",
            "Lay the gear on a plain ground, and take it from far and straight above.",
            {
              file: true,
              drops: ["face_width"],
            },
          ),
          ask(
            "tip_diameter",
            "Across the tips",
            "mm",
            "The largest reading of a caliper. It gives a photo its scale.",
            { spares: "resolution" },
          ),
          { ...THICKNESS, help: "A photo cannot show this, so measure it too." },
        ],
        formats: TO_MAKE.formats,
        gives: "the replacement to cut or print, its design file, and the report",
      },
    ],
  },
  {
    title: "Check a design",
    about: "Find out whether gears will carry their load, and for how long.",
    picture: "helical-reducer",
    follows: () => true,
    opens: "Open my design file",
    starts: [
      {
        label: "A steel pair",
        example: "helical-reducer",
        omits: "center_distance",
        questions: [
          TEETH,
          MODULE,
          ask("helix_angle", "Helix angle", "°", "It is 0 for spur gears."),
          WIDTH,
          TORQUE,
          SPEED,
          material("case-hardened steel", "steel", "gray iron"),
        ],
        ...TO_READ,
      },
      {
        label: "A plastic pair",
        example: "plastic-pair",
        questions: [TEETH, MODULE, WIDTH, TORQUE, SPEED],
        ...TO_READ,
      },
    ],
  },
];
