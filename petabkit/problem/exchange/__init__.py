"""Problems for other tools: conversion between PEtab's versions, SED-ML, and the check of what was written."""
