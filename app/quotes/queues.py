"""Choose the queue in which a quote waits, unless it is small enough to be priced at once."""

from app.http.services import Services
from app.http.work_queue import WorkQueue
from app.quotes.kind import QuoteRequest


def queue_for(services: Services, request: QuoteRequest) -> WorkQueue:
    return services.work if request.simulates() else services.brief_work
