import { expose } from "comlink";
import { assembleProject } from "./project.ts";

expose(assembleProject);
