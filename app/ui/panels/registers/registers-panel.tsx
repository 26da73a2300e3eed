import "./registers.css";
import type { ReactNode } from "react";
import { REGISTER_NAMES } from "../../../debug/registers.ts";
import { CAUSE_FIELDS, Cop0Register, DCIC_FIELDS, SR_FIELDS } from "../../../machine/cpu/cop0-registers.ts";
import { COP0_NAMES } from "../../../machine/cpu/register-names.ts";
import { hex } from "../../../machine/format.ts";
import type { Edit } from "../../../machine/input.ts";
import { describeField } from "../../../machine/register-table.ts";
import type { RegisterReport } from "../../../worker/cpu.ts";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { showCode, showMemory } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { RegisterDecode } from "../../widgets/register-decode.tsx";
import { TextInput } from "../../widgets/value-input.tsx";
import { Watches } from "./watches.tsx";

const { sr, cause, dcic, epc, badVaddr, tar, bpc, bpcm, bda, bdam } = Cop0Register;

const DECODED = [
  { number: sr, name: "SR", title: "Status", fields: Object.values(SR_FIELDS) },
  { number: cause, name: "CAUSE", title: "The last exception", fields: Object.values(CAUSE_FIELDS) },
  { number: dcic, name: "DCIC", title: "Hardware breakpoints", fields: Object.values(DCIC_FIELDS) },
];

interface CellProps {
  name: string;
  value: number;
  /** Its place in `Registers.state.values`, if it has one. */
  register?: number;
  isPending?: boolean;
  /** Null for one that cannot be changed. */
  edit: ((value: number) => Edit) | null;
}

function Cell({ name, value, register, isPending, edit }: CellProps): ReactNode {
  const running = useStatus((status) => status.running);
  const items = (): MenuItem[] => [
    { label: "Show in Memory", run: () => showMemory(value) },
    { label: "Show in Disassembly", run: () => showCode(value) },
    ...(register ? [{ label: "Who wrote it last?", run: () => worker.run.lastWrite({ register }) }] : []),
  ];
  return (
    <div className={`register ${isPending ? "register-pending" : ""}`}>
      <Menu variant="quiet" className="mono muted" items={items}>
        {name}
      </Menu>
      <TextInput
        inline
        label={name}
        value={hex(value)}
        title={`${value | 0} in decimal`}
        readOnly={running || !edit}
        onCommit={async (text) => edit && worker.run.input(edit((await worker.cpu.evaluate(text)) | 0))}
      />
    </div>
  );
}

function Pipeline({ cpu: { pendingLoad, branchingTo, asleep } }: { cpu: RegisterReport }): ReactNode {
  return (
    <p className="clip warning">
      {pendingLoad && (
        <span title="The load's value arrives after the next instruction has read its operands.">
          loading {REGISTER_NAMES[pendingLoad.register]} ← <code>{hex(pendingLoad.value)}</code>{" "}
        </span>
      )}
      {branchingTo !== null && (
        <span>
          then <AddressLink address={branchingTo} to="code" />
        </span>
      )}
      {asleep && "halted until an interrupt"}
    </p>
  );
}

export function RegistersPanel(): ReactNode {
  const cpu = useLive(() => worker.cpu.registers(), []);
  const running = useStatus((status) => status.running);
  if (!cpu) return null;
  const setCop0 = (register: number, value: number): Edit => ({ kind: "setCop0", register, value });
  return (
    <>
      <div className="bar">
        <Cell name="pc" value={cpu.pc} edit={(value) => ({ kind: "setPc", value })} />
        {!running && <Pipeline cpu={cpu} />}
      </div>
      <div className="register-grid" data-arrow-keys>
        {REGISTER_NAMES.map((name, register) => (
          <Cell
            key={name}
            name={name}
            value={cpu.values[register]}
            register={register}
            isPending={!running && cpu.pendingLoad?.register === register}
            edit={register === 0 ? null : (value) => ({ kind: "setRegister", register, value })}
          />
        ))}
      </div>
      <Watches />
      <h3 className="section heading">COP0</h3>
      <div className="register-grid cop0-grid" data-arrow-keys>
        {[epc, badVaddr, tar, bpc, bpcm, bda, bdam].map((register) => (
          <Cell
            key={register}
            name={register === badVaddr ? "badv" : (COP0_NAMES[register] as string)}
            value={cpu.cop0[register]}
            edit={register === badVaddr || register === tar ? null : (value) => setCop0(register, value)}
          />
        ))}
      </div>
      {DECODED.map(({ number, ...register }) => (
        <RegisterDecode
          key={number}
          register={{ ...register, bytes: 4 }}
          value={cpu.cop0[number]}
          summary={number === cause ? describeField(CAUSE_FIELDS.code, cpu.cop0[cause]) : undefined}
          onChange={running ? undefined : (value) => worker.run.input(setCop0(number, value))}
        />
      ))}
    </>
  );
}
