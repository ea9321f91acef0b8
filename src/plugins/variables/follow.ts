import { Signal } from '@lumino/signaling';
import { SpecDraft } from '../../core/session/preview/spec-draft';
import { VariablesModel } from '../../core/session/preview/variables-model';
import { obstacle } from '../../kernel/bridged';
import { VariablesView } from '../../views/variables/panel';
import type { IScope, IScopes } from '../tokens';

/** Points the side panel at the current notebook or console, for as long as it can be seen. */
export class PanelController {
  readonly view: VariablesView;
  private readonly listings = new WeakMap<IScope, VariablesModel>();
  private running: VariablesModel | undefined;
  private turn = 0;

  constructor(
    private readonly scopes: IScopes,
    private readonly isVisible: () => boolean
  ) {
    this.view = new VariablesView(scopes.trans);
    scopes.currentChanged.connect(() => void this.update());
    document.addEventListener('visibilitychange', () => void this.update());
  }

  async update(): Promise<void> {
    const turn = ++this.turn;
    this.running?.stop();
    Signal.disconnectReceiver(this);
    const { current: owner, trans } = this.scopes;
    if (!this.isVisible() || document.hidden) {
      return;
    }
    if (!owner) {
      return this.view.follow(trans.__('Open a C++ notebook or console to see its variables.'));
    }
    const context = owner.sessionContext;
    context.kernelChanged.connect(this.update, this);
    context.propertyChanged.connect(this.update, this);
    const problem = obstacle(context);
    if (problem) {
      context.statusChanged.connect(this.update, this);
      const starting = !context.isReady && !context.hasNoKernel;
      return this.view.follow(starting ? trans.__('The kernel is starting…') : problem);
    }
    const scope = await this.scopes.scope(owner);
    if (turn === this.turn) {
      const listing = (this.running = this.listingOf(scope));
      this.view.follow({
        name: context.name,
        listing,
        plot: (expression, type) => scope.plot(expression, type),
        draft: expression => SpecDraft.open(scope.follower, scope.transport, expression)
      });
      listing.start();
    }
  }

  private listingOf(scope: IScope): VariablesModel {
    const known = this.listings.get(scope);
    if (known) {
      return known;
    }
    const listing = new VariablesModel(scope.program, scope.follower);
    scope.transport.lost.on(reason => listing.fail(reason));
    scope.transport.found.on(() => void listing.check());
    this.listings.set(scope, listing);
    return listing;
  }
}
