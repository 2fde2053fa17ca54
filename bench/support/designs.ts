// The OpenCores and QUIP designs of github.com/ispras/hdl-benchmarks, which are not kept in this repository.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface RtlDesign {
  readonly name: string;
  readonly top: string;
  /** Where its included files are. */
  readonly folder: string;
  /** Its folder, or its files where the folder holds more than one design. */
  readonly paths: readonly string[];
}

const OPENCORES = 'iwls05/opencores/rtl';
/** Each folder, with its top modules. */
const OPENCORES_TOPS: Readonly<Record<string, readonly string[]>> = {
  ac97_ctrl: ['ac97_top'],
  aes_core: ['aes_cipher_top', 'aes_inv_cipher_top'],
  ethernet: ['eth_top'],
  fpu: ['fpu'],
  i2c: ['i2c_master_top'],
  mem_ctrl: ['mc_top'],
  pci: ['pci_bridge32'],
  sasc: ['sasc_top'],
  simple_spi: ['simple_spi_top'],
  spi: ['spi_top'],
  ss_pcm: ['pcm_slv_top'],
  systemcaes: ['aes'],
  systemcdes: ['des'],
  tv80: ['tv80s'],
  usb_funct: ['usbf_top'],
  usb_phy: ['usb_phy'],
  vga_lcd: ['vga_enh_top'],
  wb_conmax: ['wb_conmax_top'],
  wb_dma: ['wb_dma_top'],
};

function verilogFiles(path: string): string[] {
  if (path.endsWith('.v')) return [path];
  return readdirSync(path).flatMap((file) => (file.endsWith('.v') ? join(path, file) : []));
}

/** DES comes in two builds. Each has a stub of `crp`, whose real text is among the files that they share. */
function desDesigns(root: string): RtlDesign[] {
  return ['area_opt', 'perf_opt'].map((build) => {
    const folder = join(root, build);
    const own = verilogFiles(folder).filter((file) => !file.endsWith('crp.v'));
    return { name: `des_${build}`, top: 'des', folder, paths: [...own, ...verilogFiles(join(root, 'common'))] };
  });
}

/** The files for a peer: first those that only define macros, and not those that hold functions to be included. */
export function peerFiles({ paths }: RtlDesign): string[] {
  const has = (file: string, word: string): boolean =>
    new RegExp(`^\\s*${word}\\b`, 'm').test(readFileSync(file, 'latin1'));
  const files = paths.flatMap(verilogFiles);
  const modules = files.filter((file) => has(file, 'module'));
  return [...files.filter((file) => !modules.includes(file) && !has(file, 'function')), ...modules];
}

/** The designs under the folder that GATEFOLD_DESIGNS names; none without it. Those in VHDL are left out. */
export function rtlDesigns(): RtlDesign[] {
  const root = process.env.GATEFOLD_DESIGNS;
  if (!root) return [];
  if (!existsSync(join(root, OPENCORES))) throw new Error(`GATEFOLD_DESIGNS has no folder ${OPENCORES}`);
  const opencores = Object.entries(OPENCORES_TOPS).flatMap(([name, tops]) => {
    const folder = join(root, OPENCORES, name);
    return tops.map((top) => ({ name: tops.length > 1 ? top : name, top, folder, paths: [folder] }));
  });
  // The top module of a QUIP design is named as its folder is.
  const quip = readdirSync(join(root, 'quip'), { withFileTypes: true }).flatMap((entry) => {
    const folder = join(root, 'quip', entry.name);
    const files = entry.isDirectory() ? readdirSync(folder) : [];
    const isVerilog = files.some((file) => file.endsWith('.v')) && !files.some((file) => /\.vhd$/i.test(file));
    return isVerilog ? { name: `quip/${entry.name}`, top: entry.name, folder, paths: [folder] } : [];
  });
  return [...opencores, ...desDesigns(join(root, OPENCORES, 'des')), ...quip];
}
