/**
 * Runs SQLite's long reads in child processes, which start when needed and end when idle. The driver is
 * synchronous and cannot be interrupted, not even in a worker thread. A process can be killed.
 */
import { fork, type ChildProcess } from "node:child_process";
import { constants, setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import pLimit from "p-limit";
import { DatabaseFailure, type Queryable } from "../../database.js";
import type { Sql } from "../../sql.js";
import { explain } from "./connection.js";
import type { ScanReply, ScanRequest } from "./scan-process.js";
import { stoppable } from "../../stopping.js";

const PROGRAM = fileURLToPath(new URL("scan-process.js", import.meta.url));
const MAX_PROCESSES = 4;
const IDLE_MS = 60_000;
/**
 * A scan whose process was killed waits this long before it fails. Starting the next process stalls the server for a
 * moment, and the wait keeps one caller from causing that again and again.
 */
const RESTART_MS = 1500;

function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It runs at an even lower priority already, which may not be raised.
  }
}

class Scanner {
  alive = true;
  idleTimer: NodeJS.Timeout | undefined;
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  /** One for each request that is not answered yet, oldest first. */
  private readonly listeners: ((reply: ScanReply | Error) => void)[] = [];

  constructor(path: string) {
    this.child = fork(PROGRAM, [path], {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    lowerPriority(this.child);
    this.child.on("message", (reply: ScanReply) => this.listeners.shift()?.(reply));
    this.ended = new Promise((resolve) => {
      const end = (cause: unknown): void => {
        this.kill();
        for (const listener of this.listeners.splice(0)) listener(new DatabaseFailure("disconnected", cause));
        resolve();
      };
      this.child
        .on("error", end)
        .on("exit", () => end(new Error("The process that scans SQLite has ended.")));
    });
  }

  queryAll<Row>(statements: readonly Sql[]): Promise<Row[][]> {
    return new Promise((resolve, reject) => {
      if (!this.alive) throw new DatabaseFailure("disconnected");
      this.listeners.push((reply) => {
        if (reply instanceof Error) reject(reply);
        else if ("error" in reply) reject(explain(Object.assign(new Error(), reply.error)));
        else resolve(reply.results as Row[][]);
      });
      this.send(statements);
    });
  }

  send(request: ScanRequest): void {
    if (this.alive) this.child.send(request);
  }

  /** An idle scanner is killed after a while, and does not keep the server from exiting. */
  setIdle(idle: boolean): void {
    for (const handle of [this.child, this.child.channel]) handle?.[idle ? "unref" : "ref"]();
    clearTimeout(this.idleTimer);
    if (idle) this.idleTimer = setTimeout(() => this.kill(), IDLE_MS).unref();
  }

  readonly kill = (): void => {
    this.alive = false;
    this.setIdle(false);
    this.child.kill("SIGKILL");
  };
}

export class SqliteScanners {
  roundTrips = 0;
  private readonly slots = pLimit(MAX_PROCESSES);
  private readonly all = new Set<Scanner>();
  private idle: Scanner[] = [];
  private closed = false;

  constructor(private readonly path: string) {}

  async scan<Result>(work: (snapshot: Queryable) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    let wasKilled = false;
    try {
      return await this.slots(async () => {
        signal?.throwIfAborted();
        const scanner = this.borrow();
        const kill = (): void => {
          wasKilled = true;
          scanner.kill();
        };
        const queryAll = <Row>(statements: readonly Sql[]): Promise<Row[][]> => {
          this.roundTrips++;
          return stoppable(() => scanner.queryAll<Row>(statements), signal, kill);
        };
        try {
          return await work({
            queryAll,
            query: async <Row>(statement: Sql) => (await queryAll<Row>([statement]))[0] ?? [],
          });
        } finally {
          this.giveBack(scanner);
        }
      });
    } finally {
      if (wasKilled) await sleep(RESTART_MS, undefined, { ref: false });
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const scanner of this.all) scanner.kill();
    await Promise.all(Array.from(this.all, ({ ended }) => ended));
  }

  private borrow(): Scanner {
    if (this.closed) throw new DatabaseFailure("disconnected");
    this.idle = this.idle.filter(({ alive }) => alive);
    const scanner = this.idle.pop() ?? this.start();
    scanner.setIdle(false);
    return scanner;
  }

  private giveBack(scanner: Scanner): void {
    if (!scanner.alive) return;
    scanner.send("end");
    scanner.setIdle(true);
    this.idle.push(scanner);
  }

  private start(): Scanner {
    const scanner = new Scanner(this.path);
    this.all.add(scanner);
    void scanner.ended.then(() => this.all.delete(scanner));
    return scanner;
  }
}
