<?xml version="1.0" encoding="UTF-8"?>
<FDT-Instance xmlns="http://www.atsc.org/XMLSchemas/meas/1" Expires="4139391960" Complete="true" FEC-OTI-FEC-Encoding-ID="0" FEC-OTI-Encoding-Symbol-Length="1400">
  <File Content-Location="fictitious/índice.html" TOI="1" Content-Length="2048" Content-Type="text/html">
    <File-Content-Linkage entry="true">7</File-Content-Linkage>
  </File>
  <File Content-Location="fictitious/map.png" TOI="2" Transfer-Length="30000" Content-MD5="1B2M2Y8AsgTpgAmY7PhCfg=="/>
  <FDT-Content-Linkage>7</FDT-Content-Linkage>
</FDT-Instance>
