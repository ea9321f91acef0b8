import { Emitter } from '../data/emitter';
import { messageOf } from '../data/errors';
import type { Domain } from '../inspect/evaluation';
import type { Component } from './components/component';
import { sampledOn } from './components/domain';
import type { Follower } from './follower';

/** A number is typed digit by digit, and each sampling compiles and runs C++. */
const PAUSE_MS = 400;

interface ResampleRequest {
  readonly domain: Domain;
  /** Why it failed. Without one, it is under way. */
  problem?: string;
}

/** Samples functions again while the user edits their domain or the number of samples. */
export class Resampler {
  readonly changed = new Emitter();
  private readonly requests = new WeakMap<Component, ResampleRequest>();

  constructor(private readonly follower: Pick<Follower, 'resample'>) {}

  /** The domain that was last asked for. Only a function has one. */
  domainOf(component: Component): Domain | undefined {
    return sampledOn(component, this.requests.get(component)?.domain);
  }

  /** Undefined when the component shows what was asked for. */
  statusOf(component: Component): { problem?: string } | undefined {
    return this.requests.get(component);
  }

  /** It runs C++, so call it only for an act of the user. It leaves what is frozen alone. */
  request(component: Component, change: Domain = {}): void {
    const domain = this.domainOf(component);
    if (domain && !component.frozen) {
      const request = { domain: { ...domain, ...change } };
      this.requests.set(component, request);
      this.changed.emit();
      setTimeout(() => void this.grant(component, request), PAUSE_MS);
    }
  }

  private async grant(component: Component, request: ResampleRequest): Promise<void> {
    const isLatest = (): boolean => this.requests.get(component) === request;
    if (!isLatest()) {
      return;
    }
    try {
      await this.follower.resample(component, request.domain);
      if (isLatest()) {
        this.requests.delete(component);
      }
    } catch (error) {
      request.problem = messageOf(error);
    }
    this.changed.emit();
  }
}
