/** The gallery. Each entry is a share link. scripts/pictures runs them all to the end and takes their thumbnails. */

export interface Entry {
  /** Also the name of its thumbnail. */
  id: string;
  title: string;
  about: string;
  link: string;
}

const TWO_DROPS = `name = "Two unequal drops"
end_time = 2.0

[domain]
size = [3.0, 2.0, 2.0]
cells = [48, 32, 32]

[fluids]
surface_tension = 1.0
ambient = { density = 1.0, viscosity = 0.08 }
drop = { density = 1.0, viscosity = 0.08 }

[[drops]]
center = [1.0, 1.0, 1.0]
diameter = 1.1

[[drops]]
center = [2.25, 1.0, 1.0]
diameter = 0.6

[numerics]
method = "balanced"
`;

function entry(id: string, title: string, about: string, link: string): Entry {
  return { id, title, about, link };
}

export const GALLERY: Record<string, Entry[]> = {
  'Drops in balance': [
    entry('stationary', 'Stationary drop', 'Any current is an error', 'preset=stationary'),
    entry('methods', 'Three methods', 'Classic, sharp and balanced', 'preset=stationary&method=classic,sharp,balanced'),
    entry('translating', 'Translating drop', 'Carried ten diameters', 'preset=translating'),
    entry(
      'smoothing',
      'Where smoothing acts',
      'Little viscosity: La = 120000',
      'preset=stationary&laplace=120000&end_time=25&show=wireframe,smoothing&camera=32,18,2.4',
    ),
    entry('two-drops', 'Two unequal drops', 'Each has its own pressure', `case=${encodeURIComponent(TWO_DROPS)}`),
  ],
  'Ringing drops': [
    entry('oscillating', 'Oscillating drop', 'Mode 2, beside the theory', 'preset=oscillating&amplitude=0.15'),
    entry(
      'mode-4',
      'Four lobes',
      'Faster, and sooner damped',
      'preset=oscillating&mode=4&amplitude=0.25&drop_viscosity=0.2',
    ),
    entry(
      'poke',
      'Poke a drop',
      'Click it and watch it ring',
      'preset=oscillating&amplitude=0&tool=poke&show=wireframe&camera=32,18,1.6',
    ),
    entry('water', 'Water drop in air', '0.1 mm, in SI units', 'fluids=water-in-air'),
    entry('oil', 'Olive oil in water', '10 mm, weightless', 'fluids=oil-in-water'),
  ],
  'Rising bubbles': [
    entry('bubble-1', 'Spherical', 'Bo = 8.67, Mo = 711', 'preset=rising&experiment=1'),
    entry('bubble-2', 'Dimpled cap', 'Bo = 243, Mo = 266', 'preset=rising&experiment=2'),
    entry('bubble-3', 'Skirted', 'Bo = 339, Mo = 43.1', 'preset=rising&experiment=3'),
    entry('bubble-4', 'Flattened', 'Bo = 32.2, Mo = 0.00082', 'preset=rising&experiment=4'),
    entry('glycerine', 'Air in glycerine', '30 mm, in SI units', 'fluids=air-in-glycerine'),
  ],
};
