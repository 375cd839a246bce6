from django.core.wsgi import get_wsgi_application

from config import startup

startup.load()
application = get_wsgi_application()
