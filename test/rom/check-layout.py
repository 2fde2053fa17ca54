# Run by KLayout: checks the design rules of each GDSII file in `folder`, which is given with -rd, extracts its
# transistors, and prints both as JSON. A file is named NAME.LAMBDA.gds, with lambda in nanometres.
import json
import os

import pya

LAYERS = dict(nwell=42, active=43, pselect=44, nselect=45, poly=46, polyContact=47, activeContact=48, metal1=49,
              via=50, metal2=51)
WIDTHS_AND_SPACINGS = dict(nwell=(10, 9), active=(3, 3), poly=(2, 2), metal1=(3, 3), metal2=(3, 4), nselect=(2, 2),
                           pselect=(2, 2), polyContact=(2, 2), activeContact=(2, 2), via=(2, 3))
CUTS = dict(polyContact=('poly', 'metal1'), activeContact=('diffusion', 'metal1'), via=('metal1', 'metal2'))


def broken_rules(masks, unit):
    nwell, active, poly, nselect, pselect = (masks[name] for name in ('nwell', 'active', 'poly', 'nselect', 'pselect'))
    gates = active & poly
    broken = set()

    def forbid(rule, found):
        if not found.is_empty():
            broken.add(rule)

    def enclose(rule, inner, outer, margin):
        forbid(rule, inner.sized(margin * unit) - outer)

    def separate(rule, a, b, distance):
        forbid(rule, a.sized(distance * unit) & b)

    for name, (width, spacing) in WIDTHS_AND_SPACINGS.items():
        forbid(name + ' width', masks[name].width_check(width * unit))
        forbid(name + ' spacing', masks[name].space_check(spacing * unit))
    for name, joined in CUTS.items():
        forbid('cut size', masks[name].with_area(4 * unit * unit, True))
        for layer in joined:
            enclose('cut enclosure', masks[name], masks[layer], 1)
    forbid('poly past gate', (gates.edges() & active.edges()).extended_out(2 * unit) - poly)
    forbid('active past gate', (gates.edges() & poly.edges()).extended_out(3 * unit) - active)
    separate('poly to active', poly - gates.sized(2 * unit), active, 1)
    separate('contact to gate', masks['activeContact'], gates, 2)
    separate('via to contact', masks['via'], masks['activeContact'] + masks['polyContact'], 2)
    forbid('selects overlap', nselect & pselect)
    forbid('active without select', active - nselect - pselect)
    for select in (nselect, pselect):
        enclose('select around active', active & select, select, 2)
    enclose('well around pMOS', active.interacting(gates & nwell), nwell, 5)
    enclose('well around tap', active & nselect & nwell, nwell, 3)
    separate('well to nMOS', active.interacting(gates - nwell), nwell, 5)
    forbid('wrong doping', (gates & nwell & nselect) + ((gates - nwell) & pselect))
    forbid('well without tap', nwell.not_interacting(active & nselect))
    return sorted(broken)


def extract(layout, masks, unit):
    top = layout.top_cell()
    indices = dict(diffusion=layout.layer(100, 0), **{name: layout.layer(number, 0) for name, number in LAYERS.items()})
    labels = [shape.text for shape in top.shapes(indices['metal1']).each() if shape.is_text()]
    top.shapes(indices['diffusion']).insert(masks['diffusion'])
    extractor = pya.LayoutToNetlist(pya.RecursiveShapeIterator(layout, top, []))
    layers = {name: extractor.make_polygon_layer(indices[name], name) for name in ('diffusion', 'poly', 'metal1', 'metal2', *CUTS)}
    for layer in layers.values():
        extractor.connect(layer)
    for cut, joined in CUTS.items():
        for name in joined:
            extractor.connect(layers[cut], layers[name])
    extractor.extract_netlist()

    def net_at(layer, x, y):
        net = extractor.probe_net(layers[layer], pya.Point(x, y))
        return net and net.cluster_id

    def transistor(kind, box):
        x, y = box.center().x, box.center().y
        sides = [(box.left - unit, y), (box.right + unit, y), (x, box.bottom - unit), (x, box.top + unit)]
        ends = [net_at('diffusion', *side) for side in sides]
        return dict(type=kind, gate=net_at('poly', x, y), ends=[net for net in ends if net])

    def tap_nets(taps):
        return sorted({net_at('diffusion', tap.bbox().center().x, tap.bbox().center().y) for tap in taps.each()})

    active, nwell = masks['active'], masks['nwell']
    gates = active & masks['poly']
    return dict(
        pins={text.string: net_at('metal1', text.x, text.y) for text in labels},
        wellTaps=tap_nets(active & masks['nselect'] & nwell),
        substrateTaps=tap_nets((active & masks['pselect']) - nwell),
        transistors=[transistor(kind, gate.bbox()) for kind, some in (('p', gates & nwell), ('n', gates - nwell)) for gate in some.each()],
    )


def examine(path, lambda_nm):
    layout = pya.Layout()
    layout.read(path)
    top = layout.top_cell()
    top.flatten(True)
    masks = {name: pya.Region(top.begin_shapes_rec(layout.layer(number, 0))).merged() for name, number in LAYERS.items()}
    masks['diffusion'] = masks['active'] - masks['poly']
    unit = round(lambda_nm / 1000 / layout.dbu)
    return dict(violations=broken_rules(masks, unit), **extract(layout, masks, unit))


print(json.dumps({file.split('.')[0]: examine(os.path.join(folder, file), int(file.split('.')[1])) for file in os.listdir(folder)}))
