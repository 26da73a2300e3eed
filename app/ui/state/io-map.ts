import { create } from "zustand";
import { type IoMap, ioMapOf } from "../../machine/io-map.ts";
import { useDevices } from "./devices.ts";

/** The fitted machine's registers. It is apart from `useDevices` to keep their tables out of the first load. */
export const useIoMap = create<IoMap>(() => ioMapOf(useDevices.getState().devices));

useDevices.subscribe(({ devices }) => useIoMap.setState(ioMapOf(devices)));
