import { allocates, isArithmetic, OPERATORS, Operator, operandCount } from '../runtime/operators.js';
import { Class } from '../runtime/statistics.js';
import { Type } from '../runtime/values.js';
import {
  Addressing,
  Condition,
  ControlOp,
  Enable,
  Payload,
  PointerOp,
  Route,
  State,
  StoreOp,
  Target,
  Unit,
  Wired,
  WordOp,
} from './controls.js';

const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);

function equates(prefix: string, values: object, encode: (value: number) => number = (value) => value): string {
  return Object.entries(values)
    .filter(([, value]) => typeof value === 'number')
    .map(([name, value]) => `${prefix}${capitalised(name)}: equ ${encode(value)}`)
    .join('\n');
}

/** An instruction in its four operand forms: alone, matching a partner, reading a frame word, reading a literal. */
function forms(name: string, base: string, flags: string = ''): string {
  return [
    `${name}: first EaNone, Pass, ${base}${flags}`,
    `${name}_m: first EaFrame, Match, ${base}${flags}`,
    `${name}_r: first EaFrame, Read, ${base}${flags}`,
    `${name}_k: first EaLiteral, Read, ${base}${flags}`,
  ].join('\n');
}

/** These trust their operands, so only compiled code may use them. */
const UNCHECKED: readonly Operator[] = [Operator.is, Operator.field, Operator.slot, Operator.limit];

function operatorWords(operator: Operator): string {
  const name = Operator[operator];
  const flags = UNCHECKED.includes(operator) ? ', Internal' : '';
  const first =
    operandCount(operator) === 2 ? forms(name, `do_${name}`, flags) : `${name}: first EaNone, Pass, do_${name}`;
  const counted = isArithmetic(operator) ? 'MixArithmetic' : 'MixOther';
  return `${first}\ndo_${name}: second UnitAlu, Op${capitalised(name)}, ${counted}, Both`;
}

const WORD_MNEMONICS: Readonly<Record<keyof typeof WordOp, string>> = {
  and: 'bit_and',
  or: 'bit_or',
  xor: 'xor',
  not: 'bit_not',
  shift: 'shift',
  getType: 'get_type',
  setType: 'set_type',
};

function wordUnitWords([op, name]: [string, string]): string {
  const first =
    op === 'not' || op === 'getType' ? `${name}: first EaNone, Pass, do_${name}` : forms(name, `do_${name}`);
  return `${first}\ndo_${name}: second UnitWord, Word${capitalised(op)}, MixArithmetic, Both`;
}

/** In the field NEXT, the values from this one up to the counting states leave the state as it is. */
export const SAME_STATE = 4;
const nextField = (state: State): number => (state < State.one ? state : state + SAME_STATE);

/** Monsoon's decode tables, after Papadopoulos, Appendix A. docs/monsoon.md explains the fields. */
export const DECODE_SOURCE: string = `
first: equ 0; types: equ 1; rule: equ 2; second: equ 3
First: format first; Types: format types; Rule: format rule; Second: format second
TABLE: field position=0, width=2, type=opcode

# First level: one word for each opcode, whose label is its mnemonic.
EA:       field format=First, position=2,  width=2,  cmdpos=0
PMAP:     field format=First, position=4,  width=12, cmdpos=1
BASE:     field format=First, position=16, width=12, cmdpos=2
TMAP:     field format=First, position=28, width=12, default=Untyped
CHAINED:  field format=First, position=40
INTERNAL: field format=First, position=41

# A type map: for each port, a code of two bits for each type.
LEFT:     field format=Types, position=2,  width=32, cmdpos=0
RIGHT:    field format=Types, position=34, width=32, cmdpos=1

# A presence map is a run of rules under one label. The first that fits the port, state and type code applies.
PORTS:    field format=Rule, position=2,  width=2, cmdpos=0
STATES:   field format=Rule, position=4,  width=8, cmdpos=1
FOP:      field format=Rule, position=12, width=3, cmdpos=2
NEXT:     field format=Rule, position=15, width=4, cmdpos=3
CODES:    field format=Rule, position=19, width=4, default=15
BRA:      field format=Rule, position=23, width=2
FZ:       field format=Rule, position=25

# Second level: the word at BASE + BRA drives the function units and forms up to two tokens.
UNIT:     field format=Second, position=2,  width=2, cmdpos=0
OP:       field format=Second, position=4,  width=8, cmdpos=1
STATS:    field format=Second, position=12, width=3, cmdpos=2
FLIP:     field format=Second, position=15
EN1:      field format=Second, position=16, width=2
TO1:      field format=Second, position=18, width=3, default=ToDest1
VAL1:     field format=Second, position=21, width=3
EN2:      field format=Second, position=24, width=2
TO2:      field format=Second, position=26, width=3, default=ToDest2
VAL2:     field format=Second, position=29, width=3
RECIRC:   field format=Second, position=32, width=2
ACK:      field format=Second, position=34
TRAP:     field format=Second, position=35
WIRED:    field format=Second, position=36, width=5
DEFERS:   field format=Second, position=41
WAKES:    field format=Second, position=42
EMASK:    field format=Second, position=43, width=2

${equates('Ea', Addressing)}
${equates('Fop', StoreOp)}
${equates('Unit', Unit)}
${equates('Op', Operator)}
${equates('Piu', PointerOp)}
${equates('Mcu', ControlOp)}
${equates('Word', WordOp)}
${equates('On', Condition)}
${equates('When', Enable)}
${equates('To', Target)}
${equates('Val', Payload)}
${equates('Queue', Route)}
${equates('Wired', Wired)}
${equates('Mix', Class)}
${equates('Type', Type, (type) => 4 ** type)}
${equates('If', State, (state) => 2 ** state)}
${equates('Now', State, nextField)}
IfAny: equ 255; NowSame: equ ${SAME_STATE}
Left: equ 1; Right: equ 2; Either: equ 3

Stop:     command 1->FZ
Internal: command 1->INTERNAL
Chained:  command 1->CHAINED
One:      command WhenAlways->EN1
Both:     command WhenAlways->EN1, WhenAlways->EN2
Branch:   command WhenTrue->EN1, WhenFalse->EN2
# A value goes to the tag Y, and a signal to the destination.
Send:     command One, ToY->TO1, ValB->VAL1, ToDest1->TO2
Ask:      command One, ToRequest->TO1, ValTag1->VAL1
Tell:     command Both, ToRequest->TO1, ValB->VAL1, ToDest1->TO2, 1->ACK

Untyped:  types 0, 0
Tags:     types TypeTag, TypeTag
Voids:    types TypeVoid, TypeVoid

Pass:     rule Either, IfAny, FopNone, NowSame
Read:     rule Either, IfAny, FopRead, NowSame
Write:    rule Either, IfAny, FopWrite, NowFull
Exchange: rule Either, IfAny, FopExchange, NowFull
Match:    rule Either, IfEmpty, FopWrite, NowWaiting, Stop
          rule Either, IfWaiting, FopRead, NowEmpty
# The left operand stays for good, and one right operand may wait for it.
Sticky:   rule Left, IfEmpty, FopWrite, NowFull, Stop
          rule Left, IfWaiting, FopExchange, NowFull
          rule Right, IfEmpty, FopWrite, NowWaiting, Stop
          rule Right, IfFull, FopRead, NowSame
ByType:   rule Either, IfAny, FopNone, NowSame, 2->CODES
          rule Either, IfAny, FopNone, NowSame, 1->BRA

${OPERATORS.filter((operator) => !allocates(operator))
  .map(operatorWords)
  .join('\n')}

${Object.entries(WORD_MNEMONICS).map(wordUnitWords).join('\n')}

identity:   first EaNone, Pass, do_left
${forms('gate', 'do_left')}
store_r:    first EaFrame, Write, do_left
load_r:     first EaFrame, Read, do_right
load_k:     first EaLiteral, Read, do_right
exchange_r: first EaFrame, Exchange, do_right
do_left:    second UnitPointer, PiuA, MixIdentity, Both
do_right:   second UnitPointer, PiuB, MixIdentity, Both
${forms('switch', 'do_switch')}
do_switch:  second UnitPointer, PiuTest, MixOther, Branch
if_tag:     first EaNone, ByType, do_first, Tags->TMAP
if_void:    first EaNone, ByType, do_first, Voids->TMAP
do_first:   second UnitPointer, PiuA, MixOther, One
            second UnitPointer, PiuA, MixOther, WhenAlways->EN2

# Linkage.
${forms('send', 'do_send')}
do_send:     second UnitPointer, PiuOffset, MixOther, Send, WhenAlways->EN2, ValA->VAL2
extract:     first EaNone, Pass, do_extract
do_extract:  second UnitPointer, PiuA, MixOther, One, ValTag2->VAL1
send_tag:    first EaNone, Pass, do_send_tag
do_send_tag: second UnitPointer, PiuOffset, MixOther, One, ToY->TO1, ValTag1->VAL1

# Split-phase memory.
i_fetch:  first EaNone, Pass, do_fetch, Chained
do_fetch: second UnitPointer, PiuA, MixFetch, Ask, WiredFetch->WIRED
m_take:   first EaNone, Pass, do_take
do_take:  second UnitPointer, PiuA, MixFetch, Ask, WiredTake->WIRED
read:     first EaNone, Pass, do_read
read_r:   first EaFrame, Read, do_read
do_read:  second UnitPointer, PiuB, MixFetch, Ask, WiredRead->WIRED
${forms('index_fetch', 'do_index_fetch', ', Chained')}
do_index_fetch: second UnitAlu, OpIndex, MixFetch, Ask, WiredFetch->WIRED
${forms('field_fetch', 'do_field_fetch', ', Chained, Internal')}
do_field_fetch: second UnitAlu, OpField, MixFetch, Ask, WiredFetch->WIRED
${forms('i_store', 'do_store')}
do_store: second UnitPointer, PiuA, MixStore, Tell, WiredStore->WIRED
${forms('m_put', 'do_put')}
do_put:   second UnitPointer, PiuA, MixStore, Tell, WiredPut->WIRED
write_r:  first EaFrame, Read, do_write
do_write: second UnitPointer, PiuA, MixStore, Tell, WiredWrite->WIRED, 1->FLIP, ValB->VAL2
${forms('slot_store', 'do_slot_store', ', Internal')}
do_slot_store: second UnitPointer, PiuObjectWord, MixStore, Tell, WiredStore->WIRED
${forms('constant', 'do_constant', ', Internal')}
do_constant: second UnitPointer, PiuFrameWord, MixOther, Tell, WiredWrite->WIRED, ValA->VAL2
${forms('step', 'do_step')}
do_step:  second UnitPointer, PiuStep, MixOther, Both

# The two words after a fetch. A chain holds the tag of the reader deferred before, and passes the value on.
chain_m:  first EaFrame, Match, do_chain, Internal
do_chain: second UnitPointer, PiuA, MixOther, Send, WhenAlways->EN2, ValB->VAL2, 1->WAKES

# The handlers of requests, which run at the node that holds the word.
serve_fetch: first EaFrame, Fetching, do_serve_fetch, Internal
Fetching: rule Either, IfFull, FopRead, NowSame
          rule Either, IfEmpty, FopDefer, NowDeferred, 1->BRA
          rule Either, IfDeferred, FopChain, NowSame, 2->BRA
do_serve_fetch: second UnitPointer, PiuA, MixFetch, Send
          second UnitPointer, PiuA, MixFetch, 1->DEFERS
          second UnitPointer, PiuA, MixFetch, Send, 1->DEFERS
serve_store: first EaFrame, Storing, do_serve_store, Internal
Storing:  rule Either, IfEmpty, FopWrite, NowFull
          rule Either, IfDeferred, FopExchange, NowFull, 1->BRA
          rule Either, IfFull, FopNone, NowSame, 2->BRA
do_serve_store: second UnitPointer, PiuA, MixStore
          second UnitPointer, PiuA, MixStore, Send, 1->FLIP, 1->WAKES
          second UnitControl, McuSecondWrite, MixStore
serve_read:  first EaFrame, Reading, do_serve_fetch, Internal
Reading:  rule Either, IfFull, FopRead, NowSame
serve_write: first EaFrame, Writing, do_serve_store, Internal
Writing:  rule Either, IfEmpty + IfFull, FopWrite, NowFull
serve_take:  first EaNone, Pass, do_serve_take, Internal
do_serve_take: second UnitControl, McuTake, MixFetch
serve_put:   first EaNone, Pass, do_serve_put, Internal
do_serve_put: second UnitControl, McuPut, MixStore

# Instructions that raise exceptions, and those of their handlers.
open:       first EaNone, Pass, do_open
do_open:    second UnitPointer, PiuA, MixOther, 1->TRAP, WiredFrame->WIRED
release:    first EaNone, Pass, do_release
do_release: second UnitPointer, PiuA, MixOther, 1->TRAP, WiredRelease->WIRED
${forms('allocate', 'do_allocate')}
do_allocate: second UnitPointer, PiuA, MixOther, 1->TRAP, WiredHeap->WIRED
${forms('trap', 'do_trap')}
do_trap:    second UnitPointer, PiuA, MixOther, 1->TRAP, WiredUser->WIRED
get_xa:     first EaNone, Pass, do_get_xa
do_get_xa:  second UnitControl, McuGetA, MixOther, Both
get_xb:     first EaNone, Pass, do_get_xb
do_get_xb:  second UnitControl, McuGetB, MixOther, Both
get_status: first EaNone, Pass, do_get_status
do_get_status: second UnitControl, McuGetStatus, MixOther, Both
resume:     first EaNone, Pass, do_resume
do_resume:  second UnitPointer, PiuA, MixOther, Both, ToResume1->TO1, ToResume2->TO2
take_frame: first EaNone, Pass, do_take_frame, Internal
do_take_frame: second UnitControl, McuTakeFrame, MixOther, One
give_frame: first EaNone, Pass, do_give_frame, Internal
do_give_frame: second UnitControl, McuGiveFrame, MixOther
take_heap:  first EaNone, Pass, do_take_heap, Internal
do_take_heap: second UnitControl, McuTakeHeap, MixOther, One
extend_ring: first EaNone, Pass, do_extend_ring, Internal
do_extend_ring: second UnitControl, McuExtendRing, MixOther

# Rings of frames. At admit, the next frame's tag comes on the left and stays readable in the word. On the right comes
# a predicate, which leaves by the first destination, or the tag that takes the ring apart, which leaves by the second.
admit_m:  first EaFrame, Admitting, do_admit, Internal
Admitting: rule Left, IfEmpty, FopWrite, NowFull, Stop
          rule Left, IfWaiting, FopExchange, NowEmpty
          rule Right, IfFull, FopNone, NowEmpty
          rule Right, IfEmpty, FopWrite, NowWaiting, Stop
          rule Right, IfDeferred, FopWrite, NowWaiting, 1->BRA
do_admit: second UnitPointer, PiuB, MixOther, WhenFalse->EN1, WhenTrue->EN2
          second UnitPointer, PiuA, MixOther, 1->TRAP, WiredRing->WIRED
# Sends to the frame before. It signals only when the value is not a tag, which ends the loop.
report_m: first EaFrame, Sticky, do_report, Internal
do_report: second UnitPointer, PiuOffset, MixOther, Send, WhenFalse->EN2

# The presence bits of sixteen words at once, as in section 6.1.3.
get_presence: first EaNone, Pass, do_get_presence
do_get_presence: second UnitControl, McuGetPresence, MixOther, Both
${forms('set_presence', 'do_set_presence')}
do_set_presence: second UnitControl, McuSetPresence, MixOther, Both

# The gates of section 4.6, which pass the left token once two or three have come on the right. One, two and full count
# triggers alone. Waiting, three and four count them with the value in the word.
gate2_m:  first EaFrame, Counting2, do_left
Counting2: rule Right, IfEmpty, FopNone, NowOne, Stop
          rule Right, IfOne, FopNone, NowFull, Stop
          rule Right, IfWaiting, FopNone, NowThree, Stop
          rule Right, IfThree, FopRead, NowEmpty
          rule Left, IfEmpty, FopWrite, NowWaiting, Stop
          rule Left, IfOne, FopWrite, NowThree, Stop
          rule Left, IfFull, FopNone, NowEmpty
gate3_m:  first EaFrame, Counting3, do_left
Counting3: rule Right, IfEmpty, FopNone, NowOne, Stop
          rule Right, IfOne, FopNone, NowTwo, Stop
          rule Right, IfTwo, FopNone, NowFull, Stop
          rule Right, IfWaiting, FopNone, NowThree, Stop
          rule Right, IfThree, FopNone, NowFour, Stop
          rule Right, IfFour, FopRead, NowEmpty
          rule Left, IfEmpty, FopWrite, NowWaiting, Stop
          rule Left, IfOne, FopWrite, NowThree, Stop
          rule Left, IfTwo, FopWrite, NowFour, Stop
          rule Left, IfFull, FopNone, NowEmpty
# A gate that a toggle on the same word can short-circuit. Deferred is the shorted state.
short_gate_m: first EaFrame, Shortable, do_left
Shortable: rule Left, IfEmpty, FopWrite, NowWaiting, Stop
          rule Left, IfOne, FopNone, NowEmpty
          rule Left, IfDeferred, FopNone, NowSame
          rule Right, IfEmpty, FopNone, NowOne, Stop
          rule Right, IfWaiting, FopRead, NowEmpty
          rule Right, IfDeferred, FopNone, NowSame, Stop
toggle_m: first EaFrame, Toggling, do_toggle
Toggling: rule Left, IfEmpty + IfOne, FopNone, NowDeferred, Stop
          rule Left, IfWaiting, FopRead, NowDeferred
          rule Left, IfDeferred, FopNone, NowEmpty, Stop
do_toggle: second UnitPointer, PiuB, MixIdentity, Both

# The lock gates of section 4.5. The lock comes on the right, and requests on the left.
cs_gate_m: first EaFrame, Polling, do_cs_gate
Polling:  rule Right, IfEmpty, FopWrite, NowFull, Stop
          rule Left, IfFull, FopNone, NowEmpty
          rule Left, IfEmpty, FopNone, NowSame, 1->BRA
do_cs_gate: second UnitPointer, PiuA, MixOther, Both
          second UnitPointer, PiuA, MixOther, One, ToSelf->TO1, QueueAside->RECIRC
q_gate_m: first EaFrame, Queueing, do_q_gate
Queueing: rule Right, IfEmpty, FopWrite, NowFull, Stop
          rule Right, IfDeferred, FopExchange, NowEmpty, 2->BRA
          rule Left, IfFull, FopNone, NowEmpty
          rule Left, IfEmpty + IfDeferred, FopExchange, NowDeferred, 1->BRA
do_q_gate: second UnitPointer, PiuA, MixOther, One
          second UnitPointer, PiuA, MixOther, One, ToRequest->TO1, ValB->VAL1, WiredStore->WIRED
          second UnitPointer, PiuA, MixOther, WhenAlways->EN2
`;
