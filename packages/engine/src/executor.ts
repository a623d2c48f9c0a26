import type { RemoteLoadHandle, RemoteWrite } from './capabilities.ts';
import type { TaskPlan, PoolSize } from './plan-tasks.ts';
import type { TaskOutput, ThreadRequest } from './task/task.ts';

export interface TaskObserver {
  /** Called for each attempt. */
  started(worker: string): void;
  /** The attempt's thread died or hung, or the task failed for good. */
  failed(worker: string, error: string, willRetry: boolean): void;
  /** For an executor whose workers write rows themselves, between reading a task's input and sending it. May throw. */
  inputRead?(): Promise<void>;
}

export interface Assignment extends ThreadRequest {
  readonly remoteHandle?: RemoteLoadHandle;
  /** Roughly what the task's rows take in memory, read and encoded. Without it, the task counts as large. */
  readonly bytes?: number;
}

export interface TaskResult extends Omit<TaskOutput, 'buffer'>, Partial<Pick<TaskOutput, 'buffer'>> {
  readonly worker: string;
  /** Which of the worker's threads ran it, from 1. */
  readonly thread: number;
  /** The worker has written its batches itself, so there are none here. */
  readonly written?: RemoteWrite;
  /** To call once the batches are no longer needed. */
  release?(): void;
}

/** Runs tasks somewhere, and tries them again when a thread is lost. */
export interface Executor {
  readonly pool: PoolSize;
  /** It can run a task that has `followers`. */
  readonly takesFollowers?: boolean;
  /** Starts getting ready for tasks that may come. */
  warmUp(): void;
  /** Tells of a file of this size that may be loaded, for an executor that warms up only for enough work. */
  expectInput?(bytes: number): void;
  /** Resolves when `pool` is fit to plan a file by. */
  ready(): Promise<void>;
  /** How many of a plan's tasks to have under way. It grows when workers join. */
  slots(plan: TaskPlan): number;
  /** Waits for an idle thread. A task that has not begun when `cancelled` aborts never does. */
  run(request: Assignment, observer: TaskObserver, cancelled: AbortSignal): Promise<TaskResult>;
  /** Stops running tasks too. */
  close(): Promise<void>;
}

export function workerName(index: number): string {
  return `worker-${index + 1}`;
}
