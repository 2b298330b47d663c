import { parentPort } from "node:worker_threads";
import { Channel } from "./channel";
import { jobs } from "./jobs";

if (parentPort) new Channel(parentPort, jobs);
