import { isTemporary, type PlauditClientError } from "./errors.js";
import { isPageHidden, Poller } from "./poller.js";
import type { Session, Token } from "./session.js";
import { openSocket, type Socket, type WebSocketClass } from "./socket.js";
import { Stream, type StreamOptions } from "./stream.js";
import type { ConnectionStatus, Listener, Stop } from "./types.js";

const POLL_INTERVAL_MS = 3000;
/** A page that swaps one watch for another keeps its socket. */
const LINGER_MS = 1000;

/** Keeps every watch current: over one socket while that works, and otherwise by polling. */
export class Connection {
  private readonly streams = new Set<Stream>();
  private readonly statusListeners = new Set<Listener<ConnectionStatus>>();
  private readonly poller: Poller;
  private status: ConnectionStatus = "idle";
  private socket: Socket | undefined;
  /** True from when the socket is lost, or is slow to open, until it opens. */
  private socketIsDown = false;
  private stopFollowingPage: Stop | undefined;
  private slowSocketTimer: ReturnType<typeof setTimeout> | undefined;
  private lingerTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly session: Session,
    private readonly WebSocket: WebSocketClass | undefined = globalThis.WebSocket,
  ) {
    session.onNewToken = () => this.changeViewer();
    this.poller = new Poller(session, {
      needsPoll: (stream) => this.needsPoll(stream),
      onRefused: (token) => this.recover(token),
      onAnswer: (streams, reachedServer) => {
        if (!this.socketIsDown || !streams.some(({ options }) => options.subscription)) return;
        this.setStatus(reachedServer ? "polling" : "offline");
      },
    });
  }

  watch<Data, Variables>(options: StreamOptions<Data, Variables>): Stop {
    if (!options.query && !this.WebSocket) {
      throw new TypeError('This runtime has no WebSocket. Pass the one from "ws" as the WebSocket option.');
    }
    if (!options.query) this.session.retryExpired();
    const stream = new Stream(options as StreamOptions<unknown, unknown>, () => {
      this.streams.delete(stream);
      clearTimeout(this.lingerTimer);
      this.lingerTimer = setTimeout(() => this.releaseUnused(), LINGER_MS);
    });
    this.stopFollowingPage ??= this.followPage();
    this.streams.add(stream);
    if (this.socket) stream.subscribe(this.socket);
    else if (options.subscription) this.connect();
    this.poller.poll([stream]);
    return () => stream.end();
  }

  /** Polls now for all that the socket does not serve. */
  refresh(): void {
    this.poller.poll(this.streams);
  }

  watchStatus(listener: Listener<ConnectionStatus>): Stop {
    // Wrapped, so that a function that is given twice makes two watches.
    const own: typeof listener = (status) => listener(status);
    this.statusListeners.add(own);
    own(this.status);
    return () => void this.statusListeners.delete(own);
  }

  close(): void {
    for (const stream of this.streams) stream.end();
    this.releaseUnused();
  }

  private needsPoll(stream: Stream): boolean {
    const { query, subscription } = stream.options;
    return this.streams.has(stream) && query !== undefined && (!subscription || this.socketIsDown);
  }

  /** Polls regularly, and at once when the tab is shown or the network returns. */
  private followPage(): Stop {
    const listening = new AbortController();
    const { signal } = listening;
    if (typeof document !== "undefined") {
      this.session.followOtherWindows(signal);
      document.addEventListener("visibilitychange", () => this.refresh(), { signal });
      addEventListener("online", () => this.refresh(), { signal });
      // A socket would take half a minute to notice that the network has gone.
      addEventListener("offline", () => this.socket?.terminate(), { signal });
    }
    const interval = setInterval(
      () => this.poller.poll([...this.streams].filter(({ options }) => !options.isConstant?.())),
      POLL_INTERVAL_MS,
    );
    return () => {
      clearInterval(interval);
      listening.abort();
    };
  }

  private connect(): void {
    if (!this.WebSocket) return this.loseSocket();
    this.socket?.close();
    const socket = (this.socket = openSocket(this.session, this.WebSocket, {
      onOpen: () => {
        clearTimeout(this.slowSocketTimer);
        this.socketIsDown = false;
        this.setStatus("online");
      },
      onLost: () => this.loseSocket(),
      onRefused: (token) => this.recover(token),
    }));
    for (const stream of this.streams) stream.subscribe(socket);
    if (this.socketIsDown) return;
    // Some proxies leave a socket hanging, and neither open nor refuse it.
    clearTimeout(this.slowSocketTimer);
    this.slowSocketTimer = setTimeout(() => this.loseSocket(), POLL_INTERVAL_MS);
    this.setStatus("connecting");
  }

  private loseSocket(): void {
    const wasDown = this.socketIsDown;
    this.socketIsDown = true;
    const canPoll = [...this.streams].some(({ options }) => options.subscription && options.query);
    if (!canPoll || (!wasDown && isPageHidden())) return this.setStatus("offline");
    if (wasDown) return;
    this.refresh();
    // The poll will tell whether the server can be reached.
    this.setStatus("connecting");
  }

  private recover(refused: Token): void {
    this.session.recover(refused).catch((error: PlauditClientError) => {
      if (!isTemporary(error)) for (const stream of [...this.streams]) stream.fail(error);
      else if (this.socketIsDown) this.setStatus("offline");
    });
  }

  /** The viewer's own reactions are part of every value, and a socket keeps the token that it opened with. */
  private changeViewer(): void {
    const { expired } = this.session;
    // Counts and rankings are public. Events and an application's own subscription could silently lose a part.
    if (expired)
      for (const stream of [...this.streams]) if (!stream.options.query) stream.fail(expired.error);
    if (this.socket) this.connect();
    this.refresh();
  }

  private releaseUnused(): void {
    clearTimeout(this.lingerTimer);
    if (this.streams.size === 0) {
      this.stopFollowingPage?.();
      this.stopFollowingPage = undefined;
    }
    if ([...this.streams].some(({ options }) => options.subscription)) return;
    clearTimeout(this.slowSocketTimer);
    this.socket?.close();
    this.socket = undefined;
    this.socketIsDown = false;
    this.setStatus("idle");
  }

  private setStatus(status: ConnectionStatus): void {
    if (status === this.status) return;
    this.status = status;
    for (const listener of this.statusListeners) listener(status);
  }
}
