"""Green Button XML: the Energy Services Provider Interface (ESPI, NAESB REQ.21) in an Atom feed."""
