#!/usr/bin/env python
from railcase.cli import main

if __name__ == "__main__":
    main()
