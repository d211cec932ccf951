"""The operations behind `tariffbook.Store`. Import them from `tariffbook`."""
