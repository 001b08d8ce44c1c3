import { Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { ROLES } from '#libs/vault';
import { Allow } from '../http/authentication.js';
import { parametersOf } from '../http/parameters.js';
import { SearchObjects, SearchParameters } from '../search/search-objects.js';
import { PageController, TheVisit } from './frame/pages.js';
import { unlessSlow } from './frame/patience.js';
import { localPathOf } from './frame/urls.js';
import { PREFERENCES, SeeOther, Visit } from './frame/visit.js';
import { ConsoleHome, HomePage } from './home-page.js';

const YEAR = 365 * 86_400;

@PageController()
export class HomeController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  async home(@TheVisit() visit: Visit): Promise<VNode> {
    const parameters = parametersOf(SearchParameters, { sort: '-changed', limit: '6', facetLimit: '100' });
    return (
      <HomePage
        found={await unlessSlow(
          visit.site.patienceMs,
          this.queries.execute(new SearchObjects(visit.viewpoint, parameters)),
        )}
      />
    );
  }

  @Get('console')
  @Allow(...ROLES)
  console(): VNode {
    return <ConsoleHome />;
  }

  @Get('preferences')
  prefer(@TheVisit() visit: Visit): SeeOther {
    for (const [name, choices] of Object.entries(PREFERENCES)) {
      const choice = choices.find((each) => each === visit.parameter(name));
      if (choice) visit.setCookie(`hv_${name}`, choice, YEAR);
    }
    return new SeeOther(localPathOf(visit.parameter('next')));
  }
}
