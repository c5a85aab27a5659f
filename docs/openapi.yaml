openapi: 3.0.3
info:
  title: Railcase
  version: '1'
  description: Assets, tests, hazards, findings, coverage and dossiers for railway
    train control.
paths:
  /api/v1/accounts/:
    get:
      operationId: accounts-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - accounts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AccountsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: accounts-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Accounts'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/:
    get:
      operationId: accounts-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - accounts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Accounts'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: accounts-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAccountsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/history/:
    get:
      operationId: accounts-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - accounts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/remove-second-factor/:
    post:
      operationId: accounts-remove-second-factor-post
      description: 'For a lost phone. Make sure first that it is the holder who asks.
        Roles: administrator.'
      summary: Remove the second factor
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsRemoveSecondFactorInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/restore/:
    post:
      operationId: accounts-restore-post
      description: 'Roles: administrator.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/retire/:
    post:
      operationId: accounts-retire-post
      description: 'It can no longer sign in, and its tokens are revoked. Its name
        stays in the history. Roles: administrator.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/send-link/:
    post:
      operationId: accounts-send-link-post
      description: 'It goes to the account''s e-mail address. You never see it. Roles:
        administrator.'
      summary: Send a password link
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsSendLinkInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/sign-out/:
    post:
      operationId: accounts-sign-out-post
      description: 'Ends its sessions and revokes its API tokens. Roles: administrator.'
      summary: Sign out everywhere
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsSignOutInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/accounts/{id}/unlock/:
    post:
      operationId: accounts-unlock-post
      description: 'Roles: administrator.'
      summary: Unlock
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - accounts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AccountsUnlockInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Accounts'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/ageing/:
    get:
      operationId: ageing_retrieve
      description: Hazards that are neither closed nor accepted, by risk and by the
        days since they were reported.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - ageing
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/aliases/:
    get:
      operationId: aliases-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: manufacturer
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - aliases
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AliasesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: aliases-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - aliases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Aliases'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/aliases/{id}/:
    get:
      operationId: aliases-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - aliases
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Aliases'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: aliases-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - aliases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAliasesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Aliases'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/aliases/{id}/history/:
    get:
      operationId: aliases-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - aliases
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/aliases/{id}/restore/:
    post:
      operationId: aliases-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - aliases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Aliases'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/aliases/{id}/retire/:
    post:
      operationId: aliases-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - aliases
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AliasesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Aliases'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/:
    get:
      operationId: assessments-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assessments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssessmentsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: assessments-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssessmentsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assessments'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/:
    get:
      operationId: assessments-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assessments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assessments'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: assessments-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAssessmentsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/approve/:
    post:
      operationId: assessments-approve-post
      description: 'Roles: engineer, safety.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssessmentsApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/attach/:
    post:
      operationId: assessments-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/AssessmentsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/history/:
    get:
      operationId: assessments-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assessments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/restore/:
    post:
      operationId: assessments-restore-post
      description: 'Roles: engineer, safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssessmentsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/retire/:
    post:
      operationId: assessments-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer, safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssessmentsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assessments/{id}/withdraw/:
    post:
      operationId: assessments-withdraw-post
      description: 'It expires now, and the findings that it closed open again. Roles:
        engineer, safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assessments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssessmentsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assessments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assets/:
    get:
      operationId: assets-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - cable
          - car
          - circuit
          - crossing
          - fleet
          - interlocking
          - other
          - relay
          - signal
          - switch
          - timer
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssetsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assets/{id}/:
    get:
      operationId: assets-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assets'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assets/{id}/history/:
    get:
      operationId: assets-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assets/{id}/settings/:
    get:
      operationId: assets-settings
      description: Each setting in force against its specified value.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/ComparedSetting'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assets/{id}/trace/:
    get:
      operationId: assets_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assignments/:
    get:
      operationId: assignments-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assignments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AssignmentsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: assignments-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assignments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssignmentsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assignments'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assignments/{id}/:
    get:
      operationId: assignments-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assignments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assignments'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: assignments-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assignments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAssignmentsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assignments'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assignments/{id}/history/:
    get:
      operationId: assignments-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - assignments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assignments/{id}/restore/:
    post:
      operationId: assignments-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assignments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssignmentsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assignments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/assignments/{id}/retire/:
    post:
      operationId: assignments-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - assignments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssignmentsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Assignments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/attachments/:
    get:
      operationId: attachments-list
      description: The files attached to a record.
      parameters:
      - in: query
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: kind
        schema:
          type: string
        description: As in the record's address, such as hazards.
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/AttachedFile'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/attachments/{id}/:
    get:
      operationId: attachments-download
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/:
    get:
      operationId: blocks-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - blocks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BlocksPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: blocks-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - blocks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BlocksInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Blocks'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/{id}/:
    get:
      operationId: blocks-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - blocks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Blocks'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: blocks-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - blocks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedBlocksInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Blocks'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/{id}/attach/:
    post:
      operationId: blocks-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - blocks
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/BlocksAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Blocks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/{id}/history/:
    get:
      operationId: blocks-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - blocks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/{id}/restore/:
    post:
      operationId: blocks-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - blocks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BlocksRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Blocks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/blocks/{id}/retire/:
    post:
      operationId: blocks-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - blocks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BlocksRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Blocks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/:
    get:
      operationId: braking-models-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: standing
        schema:
          type: string
          enum:
          - approved
          - draft
          - published
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - braking-models
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BrakingModelsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: braking-models-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BrakingModelsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BrakingModels'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/:
    get:
      operationId: braking-models-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - braking-models
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BrakingModels'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: braking-models-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedBrakingModelsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/approve/:
    post:
      operationId: braking-models-approve-post
      description: 'Roles: safety.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BrakingModelsApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/attach/:
    post:
      operationId: braking-models-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/BrakingModelsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/history/:
    get:
      operationId: braking-models-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - braking-models
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/restore/:
    post:
      operationId: braking-models-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BrakingModelsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/retire/:
    post:
      operationId: braking-models-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BrakingModelsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/braking-models/{id}/revise/:
    post:
      operationId: braking-models-revise-post
      description: 'Roles: engineer.'
      summary: Start a revision
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - braking-models
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BrakingModelsReviseInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/BrakingModels'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/:
    get:
      operationId: bulletins-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: manufacturer
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - bulletins
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BulletinsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: bulletins-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletins'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/:
    get:
      operationId: bulletins-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - bulletins
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletins'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: bulletins-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedBulletinsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/acknowledge/:
    post:
      operationId: bulletins-acknowledge-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Acknowledge
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinsAcknowledgeInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/attach/:
    post:
      operationId: bulletins-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/BulletinsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/complete/:
    post:
      operationId: bulletins-complete-post
      description: 'Roles: maintainer, engineer.'
      summary: Mark circuits done
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinsCompleteInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/history/:
    get:
      operationId: bulletins-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - bulletins
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/progress/:
    get:
      operationId: bulletins-progress
      description: The circuits that hold or held its units, and who has acknowledged
        its present version.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - bulletins
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BulletinProgress'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/restore/:
    post:
      operationId: bulletins-restore-post
      description: 'Roles: engineer, safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/bulletins/{id}/retire/:
    post:
      operationId: bulletins-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer, safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletins'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/:
    get:
      operationId: cab-codes-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cab-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CabCodesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: cab-codes-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cab-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CabCodesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CabCodes'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/{id}/:
    get:
      operationId: cab-codes-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cab-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CabCodes'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: cab-codes-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cab-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCabCodesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CabCodes'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/{id}/attach/:
    post:
      operationId: cab-codes-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cab-codes
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CabCodesAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CabCodes'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/{id}/history/:
    get:
      operationId: cab-codes-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cab-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/{id}/restore/:
    post:
      operationId: cab-codes-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cab-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CabCodesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CabCodes'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cab-codes/{id}/retire/:
    post:
      operationId: cab-codes-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cab-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CabCodesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CabCodes'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/calendar-feeds/:
    get:
      operationId: calendar-feeds-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - calendar-feeds
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarFeedsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: calendar-feeds-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - calendar-feeds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalendarFeedsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarFeeds'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/calendar-feeds/{id}/:
    get:
      operationId: calendar-feeds-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - calendar-feeds
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarFeeds'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/calendar-feeds/{id}/address/:
    get:
      operationId: calendar-feeds-address-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - calendar-feeds
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Address'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/calendar-feeds/{id}/history/:
    get:
      operationId: calendar-feeds-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - calendar-feeds
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/calendar-feeds/{id}/revoke/:
    post:
      operationId: calendar-feeds-revoke-post
      description: 'Its address stops working for good. Add another feed for a new
        one. Roles: maintainer, engineer, safety, manager, administrator.'
      summary: Revoke
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - calendar-feeds
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalendarFeedsRevokeInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CalendarFeeds'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/:
    get:
      operationId: cant-approvals-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cant-approvals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CantApprovalsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: cant-approvals-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CantApprovalsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CantApprovals'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/:
    get:
      operationId: cant-approvals-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cant-approvals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CantApprovals'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: cant-approvals-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCantApprovalsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/attach/:
    post:
      operationId: cant-approvals-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CantApprovalsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/confirm/:
    post:
      operationId: cant-approvals-confirm-post
      description: 'Roles: safety.'
      summary: Confirm
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CantApprovalsConfirmInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/history/:
    get:
      operationId: cant-approvals-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cant-approvals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/restore/:
    post:
      operationId: cant-approvals-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CantApprovalsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/retire/:
    post:
      operationId: cant-approvals-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CantApprovalsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cant-approvals/{id}/withdraw/:
    post:
      operationId: cant-approvals-withdraw-post
      description: 'Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cant-approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CantApprovalsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CantApprovals'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/:
    get:
      operationId: cars-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cars
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CarsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: cars-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CarsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cars'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/:
    get:
      operationId: cars-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cars
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cars'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: cars-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCarsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Cars'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/attach/:
    post:
      operationId: cars-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CarsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Cars'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/change-setting/:
    post:
      operationId: cars-change-setting-post
      description: 'Ends the old value and starts the new one. Roles: maintainer,
        engineer.'
      summary: Change a setting
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CarsChangeSettingInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Cars'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/history/:
    get:
      operationId: cars-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - cars
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/restore/:
    post:
      operationId: cars-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CarsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Cars'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/cars/{id}/retire/:
    post:
      operationId: cars-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - cars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CarsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Cars'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/catalogues/:
    get:
      operationId: catalogues-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - catalogues
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CataloguesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: catalogues-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - catalogues
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CataloguesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogues'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/catalogues/{id}/:
    get:
      operationId: catalogues-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - catalogues
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogues'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: catalogues-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - catalogues
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCataloguesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Catalogues'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/catalogues/{id}/history/:
    get:
      operationId: catalogues-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - catalogues
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/catalogues/{id}/restore/:
    post:
      operationId: catalogues-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - catalogues
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CataloguesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Catalogues'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/catalogues/{id}/retire/:
    post:
      operationId: catalogues-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - catalogues
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CataloguesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Catalogues'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/certificates/:
    get:
      operationId: certificates-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CertificatesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/certificates/{id}/:
    get:
      operationId: certificates-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificates'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/certificates/{id}/history/:
    get:
      operationId: certificates-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - certificates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/certificates/{id}/withdraw/:
    post:
      operationId: certificates-withdraw-post
      description: 'Its private key is erased here. Dossiers that it signed stay as
        they are. Roles: administrator.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - certificates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CertificatesWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Certificates'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/certificates/install/:
    post:
      operationId: certificates-install-post
      description: 'Its private key is kept in the keys folder, and replaces the one
        that is there. Roles: administrator.'
      summary: Install a certificate
      tags:
      - certificates
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CertificatesInstallInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Certificates'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/change-points/:
    get:
      operationId: change-points-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: block
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - change-points
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangePointsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: change-points-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - change-points
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChangePointsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangePoints'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/change-points/{id}/:
    get:
      operationId: change-points-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - change-points
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangePoints'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: change-points-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - change-points
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedChangePointsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/ChangePoints'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/change-points/{id}/history/:
    get:
      operationId: change-points-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - change-points
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/change-points/{id}/restore/:
    post:
      operationId: change-points-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - change-points
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChangePointsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/ChangePoints'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/change-points/{id}/retire/:
    post:
      operationId: change-points-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - change-points
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChangePointsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/ChangePoints'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/:
    get:
      operationId: circuit-failures-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: circuit
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: in_force
        schema:
          type: boolean
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - arb
          - los
          - nrb
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuit-failures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CircuitFailuresPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/{id}/:
    get:
      operationId: circuit-failures-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuit-failures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CircuitFailures'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/{id}/attach/:
    post:
      operationId: circuit-failures-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuit-failures
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CircuitFailuresAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CircuitFailures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/{id}/history/:
    get:
      operationId: circuit-failures-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuit-failures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/{id}/step/:
    post:
      operationId: circuit-failures-step-post
      description: 'A step that the line''s policy forbids is refused. Roles: maintainer,
        engineer, safety, manager.'
      summary: Record a step
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuit-failures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitFailuresStepInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CircuitFailures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/{id}/withdraw/:
    post:
      operationId: circuit-failures-withdraw-post
      description: 'For an entry that was made in error. Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuit-failures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitFailuresWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CircuitFailures'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuit-failures/declare/:
    post:
      operationId: circuit-failures-declare-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Declare a failure
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuit-failures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitFailuresDeclareInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CircuitFailures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/:
    get:
      operationId: circuits-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: track
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CircuitsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: circuits-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circuits'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/:
    get:
      operationId: circuits-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circuits'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: circuits-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCircuitsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/attach/:
    post:
      operationId: circuits-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CircuitsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/change-setting/:
    post:
      operationId: circuits-change-setting-post
      description: 'Ends the old value and starts the new one. Roles: maintainer,
        engineer.'
      summary: Change a setting
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitsChangeSettingInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/fault-rates/:
    get:
      operationId: circuits-fault-rates-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/FaultPeriod'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/history/:
    get:
      operationId: circuits-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - circuits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/replace/:
    post:
      operationId: circuits-replace-post
      description: 'Each circuit that it serves then needs a full adjustment; after
        a bond, check cab levels too. Roles: maintainer, engineer.'
      summary: Replace equipment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitsReplaceInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/restore/:
    post:
      operationId: circuits-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/circuits/{id}/retire/:
    post:
      operationId: circuits-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - circuits
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircuitsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Circuits'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/:
    get:
      operationId: claims-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: requirement
        schema:
          type: string
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: status
        schema:
          type: string
          enum:
          - claimed
          - gap
          - gap_or_stale
          - met
          - not_applicable
          - not_assessed
          - partial
          - stale
      - in: query
        name: system
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - claims
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ClaimsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: claims-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Claims'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/:
    get:
      operationId: claims-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - claims
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Claims'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: claims-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedClaimsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/attach/:
    post:
      operationId: claims-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ClaimsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/comment/:
    post:
      operationId: claims-comment-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Comment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimsCommentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/exempt/:
    post:
      operationId: claims-exempt-post
      description: 'Roles: safety, manager.'
      summary: Sign as not applicable
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimsExemptInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/history/:
    get:
      operationId: claims-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - claims
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/restore/:
    post:
      operationId: claims-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/retire/:
    post:
      operationId: claims-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - claims
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Claims'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/claims/{id}/trace/:
    get:
      operationId: claims_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - claims
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/comments/:
    get:
      operationId: comments-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: 'on'
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - comments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommentsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/comments/{id}/:
    get:
      operationId: comments-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - comments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comments'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/comments/{id}/history/:
    get:
      operationId: comments-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - comments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/comparison/:
    get:
      operationId: comparison_retrieve
      description: Each requirement's status for each system. By default, the catalogues
        that any of them has begun.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: catalogue
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: systems
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - comparison
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/completions/:
    get:
      operationId: completions-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: bulletin
        schema:
          type: string
      - in: query
        name: circuit
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - completions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CompletionsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/completions/{id}/:
    get:
      operationId: completions-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - completions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Completions'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/completions/{id}/history/:
    get:
      operationId: completions-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - completions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/completions/{id}/restore/:
    post:
      operationId: completions-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - completions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CompletionsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Completions'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/completions/{id}/retire/:
    post:
      operationId: completions-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - completions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CompletionsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Completions'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/:
    get:
      operationId: controls-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: hazard
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: mine
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: owner
        schema:
          type: string
      - in: query
        name: precedence
        schema:
          type: string
          enum:
          - '1'
          - '2'
          - '3'
          - '4'
          - '5'
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: status
        schema:
          type: string
          enum:
          - not_selected
          - overdue
          - proposed
          - verified
          - without_owner
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - controls
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ControlsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: controls-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Controls'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/:
    get:
      operationId: controls-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - controls
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Controls'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: controls-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedControlsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/attach/:
    post:
      operationId: controls-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ControlsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/comment/:
    post:
      operationId: controls-comment-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Comment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsCommentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/history/:
    get:
      operationId: controls-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - controls
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/restore/:
    post:
      operationId: controls-restore-post
      description: 'Roles: safety, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/retire/:
    post:
      operationId: controls-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/verify/:
    post:
      operationId: controls-verify-post
      description: 'As the reason, say how you checked that it is in place and works.
        Roles: safety, engineer.'
      summary: Verify
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsVerifyInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/controls/{id}/withdraw/:
    post:
      operationId: controls-withdraw-post
      description: 'Roles: safety.'
      summary: Withdraw the verification
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - controls
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ControlsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Controls'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/:
    get:
      operationId: corrective-actions-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: done
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: mine
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: overdue
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: owner
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: recommendation
        schema:
          type: string
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - corrective-actions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectiveActionsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: corrective-actions-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - corrective-actions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CorrectiveActionsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectiveActions'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/{id}/:
    get:
      operationId: corrective-actions-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - corrective-actions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectiveActions'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: corrective-actions-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - corrective-actions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCorrectiveActionsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CorrectiveActions'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/{id}/attach/:
    post:
      operationId: corrective-actions-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - corrective-actions
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CorrectiveActionsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CorrectiveActions'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/{id}/history/:
    get:
      operationId: corrective-actions-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - corrective-actions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/{id}/restore/:
    post:
      operationId: corrective-actions-restore-post
      description: 'Roles: safety, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - corrective-actions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CorrectiveActionsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CorrectiveActions'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/corrective-actions/{id}/retire/:
    post:
      operationId: corrective-actions-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - corrective-actions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CorrectiveActionsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CorrectiveActions'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/crews/:
    get:
      operationId: crews-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: locations
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - crews
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CrewsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: crews-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - crews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CrewsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Crews'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/crews/{id}/:
    get:
      operationId: crews-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - crews
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Crews'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: crews-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - crews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCrewsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Crews'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/crews/{id}/history/:
    get:
      operationId: crews-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - crews
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/crews/{id}/restore/:
    post:
      operationId: crews-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - crews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CrewsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Crews'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/crews/{id}/retire/:
    post:
      operationId: crews-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - crews
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CrewsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Crews'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curve-codes/:
    get:
      operationId: curve-codes-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: curve
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curve-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CurveCodesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: curve-codes-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curve-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurveCodesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CurveCodes'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curve-codes/{id}/:
    get:
      operationId: curve-codes-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curve-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CurveCodes'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: curve-codes-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curve-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCurveCodesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CurveCodes'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curve-codes/{id}/history/:
    get:
      operationId: curve-codes-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curve-codes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curve-codes/{id}/restore/:
    post:
      operationId: curve-codes-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curve-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurveCodesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CurveCodes'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curve-codes/{id}/retire/:
    post:
      operationId: curve-codes-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curve-codes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurveCodesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/CurveCodes'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/:
    get:
      operationId: curves-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curves
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CurvesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: curves-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curves
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurvesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Curves'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/{id}/:
    get:
      operationId: curves-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curves
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Curves'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: curves-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curves
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCurvesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Curves'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/{id}/attach/:
    post:
      operationId: curves-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curves
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/CurvesAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Curves'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/{id}/history/:
    get:
      operationId: curves-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - curves
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/{id}/restore/:
    post:
      operationId: curves-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curves
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurvesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Curves'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/curves/{id}/retire/:
    post:
      operationId: curves-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - curves
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CurvesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Curves'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/data-files/:
    get:
      operationId: data-files-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: service
        schema:
          type: string
          enum:
          - brake-tests
          - braking
          - change-points
          - curves
          - recorder
          - schedule
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - data-files
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DataFilesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/data-files/{id}/:
    get:
      operationId: data-files-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - data-files
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DataFiles'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/data-files/{id}/history/:
    get:
      operationId: data-files-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - data-files
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/data-files/{id}/withdraw/:
    post:
      operationId: data-files-withdraw-post
      description: 'Later runs will leave it out. Whoever added it may not sign this.
        Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - data-files
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DataFilesWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DataFiles'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/data-files/upload/:
    post:
      operationId: data-files-upload-post
      description: 'Roles: engineer, safety.'
      summary: Add a file
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - data-files
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/DataFilesUploadInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DataFiles'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/decisions/:
    get:
      operationId: decisions-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: hazard
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - decisions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DecisionsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/decisions/{id}/:
    get:
      operationId: decisions-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - decisions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decisions'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/decisions/{id}/history/:
    get:
      operationId: decisions-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - decisions
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/deferrals/:
    get:
      operationId: deferrals-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - deferrals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeferralsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/deferrals/{id}/:
    get:
      operationId: deferrals-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - deferrals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deferrals'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/deferrals/{id}/history/:
    get:
      operationId: deferrals-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - deferrals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/deferrals/defer/:
    post:
      operationId: deferrals-defer-post
      description: 'Roles: safety, manager.'
      summary: Defer a test
      tags:
      - deferrals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeferralsDeferInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Deferrals'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/design-rates/:
    get:
      operationId: design-rates-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - design-rates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DesignRatesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: design-rates-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - design-rates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DesignRatesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DesignRates'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/design-rates/{id}/:
    get:
      operationId: design-rates-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - design-rates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DesignRates'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/design-rates/{id}/history/:
    get:
      operationId: design-rates-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - design-rates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/design-rates/{id}/withdraw/:
    post:
      operationId: design-rates-withdraw-post
      description: 'Later runs will leave it out. Whoever added it may not sign this.
        Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - design-rates
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DesignRatesWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DesignRates'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/:
    get:
      operationId: documents-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - documents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DocumentsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: documents-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - documents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DocumentsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Documents'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/{id}/:
    get:
      operationId: documents-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - documents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Documents'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: documents-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - documents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedDocumentsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Documents'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/{id}/approve/:
    post:
      operationId: documents-approve-post
      description: 'Roles: safety, manager.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - documents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DocumentsApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Documents'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/{id}/attach/:
    post:
      operationId: documents-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - documents
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/DocumentsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Documents'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/{id}/history/:
    get:
      operationId: documents-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - documents
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/documents/{id}/withdraw/:
    post:
      operationId: documents-withdraw-post
      description: 'No claim rests on it any longer. This cannot be undone. Roles:
        safety, manager.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - documents
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DocumentsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Documents'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossier-schedules/:
    get:
      operationId: dossier-schedules-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossier-schedules
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DossierSchedulesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: dossier-schedules-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossier-schedules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DossierSchedulesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DossierSchedules'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossier-schedules/{id}/:
    get:
      operationId: dossier-schedules-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossier-schedules
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DossierSchedules'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: dossier-schedules-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossier-schedules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedDossierSchedulesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DossierSchedules'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossier-schedules/{id}/history/:
    get:
      operationId: dossier-schedules-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossier-schedules
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossier-schedules/{id}/restore/:
    post:
      operationId: dossier-schedules-restore-post
      description: 'Roles: safety, manager.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossier-schedules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DossierSchedulesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DossierSchedules'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossier-schedules/{id}/retire/:
    post:
      operationId: dossier-schedules-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety, manager.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossier-schedules
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DossierSchedulesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/DossierSchedules'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/:
    get:
      operationId: dossiers-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - asset
          - coverage
          - hazard
          - line
          - tests
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DossiersPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/{id}/:
    get:
      operationId: dossiers-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dossiers'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/{id}/bundle/:
    get:
      operationId: dossiers_bundle_retrieve
      description: The dossier, the files that it rests on, and the inputs of each
        run.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/{id}/history/:
    get:
      operationId: dossiers-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/{id}/issue/:
    post:
      operationId: dossiers-issue-post
      description: 'The same data is printed without the draft marks, and signed with
        the agency''s key. Roles: manager.'
      summary: Issue
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossiers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DossiersIssueInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Dossiers'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/{id}/pdf/:
    get:
      operationId: dossiers_pdf_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/dossiers/certificate/:
    get:
      operationId: dossiers_certificate_retrieve
      description: The public certificate that signs issues now, for an auditor's
        `verify --signer`.
      tags:
      - dossiers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/x-pem-file:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/dossiers/write/:
    post:
      operationId: dossiers-write-post
      description: 'Roles: safety, manager.'
      summary: Write a dossier
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - dossiers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DossiersWriteInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Dossiers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/due/:
    get:
      operationId: due-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: crew
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: own
        schema:
          type: string
      - in: query
        name: page
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
      - in: query
        name: week
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - due
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DuePage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/evidence/:
    get:
      operationId: evidence-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - evidence
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EvidencePage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/evidence/{id}/:
    get:
      operationId: evidence-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - evidence
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evidence'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/evidence/{id}/history/:
    get:
      operationId: evidence-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - evidence
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/evidence/{id}/inputs/:
    get:
      operationId: evidence-inputs
      description: The records and versions that a check read.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - evidence
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InputsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/failed-circuits/:
    get:
      operationId: failed-circuits-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - failed-circuits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Board'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fault-rates/:
    get:
      operationId: fault-rates-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: since
        schema:
          type: string
      - in: query
        name: until
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - fault-rates
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ranking'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/filters/:
    get:
      operationId: filters-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - filters
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FiltersPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: filters-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - filters
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FiltersInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filters'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/filters/{id}/:
    get:
      operationId: filters-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - filters
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filters'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: filters-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - filters
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedFiltersInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Filters'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/filters/{id}/history/:
    get:
      operationId: filters-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - filters
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/filters/{id}/restore/:
    post:
      operationId: filters-restore-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - filters
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FiltersRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Filters'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/filters/{id}/retire/:
    post:
      operationId: filters-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer, safety, manager.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - filters
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FiltersRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Filters'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/:
    get:
      operationId: findings-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: hazards
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: rule
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          enum:
          - closed
          - dismissed
          - open
      - in: query
        name: triaged
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - findings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FindingsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/:
    get:
      operationId: findings-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - findings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Findings'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/attach/:
    post:
      operationId: findings-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - findings
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FindingsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Findings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/comment/:
    post:
      operationId: findings-comment-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Comment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsCommentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Findings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/dismiss/:
    post:
      operationId: findings-dismiss-post
      description: 'It stays dismissed only until its evidence changes. Roles: safety.'
      summary: Dismiss
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsDismissInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Findings'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/history/:
    get:
      operationId: findings-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - findings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/link/:
    post:
      operationId: findings-link-post
      description: 'Roles: safety.'
      summary: Link to a hazard
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsLinkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Findings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/raise/:
    post:
      operationId: findings-raise-post
      description: 'Roles: safety.'
      summary: Raise a hazard
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsRaiseInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Findings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/{id}/trace/:
    get:
      operationId: findings_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - findings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/findings/bulk/dismiss/:
    post:
      operationId: findings-dismiss-bulk-post
      summary: 'Dismiss: all of these records, or none'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsDismissBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/findings/bulk/link/:
    post:
      operationId: findings-link-bulk-post
      summary: 'Link to a hazard: all of these records, or none'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsLinkBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/findings/bulk/raise/:
    post:
      operationId: findings-raise-bulk-post
      summary: 'Raise a hazard: all of these records, or none'
      tags:
      - findings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FindingsRaiseBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/fleets/:
    get:
      operationId: fleets-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - fleets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: fleets-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FleetsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fleets'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/:
    get:
      operationId: fleets-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - fleets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fleets'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: fleets-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedFleetsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Fleets'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/attach/:
    post:
      operationId: fleets-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FleetsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Fleets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/change-setting/:
    post:
      operationId: fleets-change-setting-post
      description: 'Ends the old value and starts the new one. Roles: maintainer,
        engineer.'
      summary: Change a setting
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FleetsChangeSettingInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Fleets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/history/:
    get:
      operationId: fleets-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - fleets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/restore/:
    post:
      operationId: fleets-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FleetsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Fleets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/fleets/{id}/retire/:
    post:
      operationId: fleets-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - fleets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FleetsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Fleets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/:
    get:
      operationId: hazards-list-get
      parameters:
      - in: query
        name: age
        schema:
          type: string
          enum:
          - 0-30
          - 181-365
          - 31-90
          - 91-180
          - over-365
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: assets
        schema:
          type: string
      - in: query
        name: category
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: lacks
        schema:
          type: string
          enum:
          - control
          - evidence
          - owner
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: mine
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: owner
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: rating
        schema:
          type: string
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: risk
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          enum:
          - accepted
          - assessed
          - closed
          - mitigating
          - reopened
          - reported
          - to_confirm
          - unresolved
          - verified
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - hazards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HazardsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: hazards-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hazards'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/:
    get:
      operationId: hazards-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - hazards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hazards'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: hazards-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedHazardsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/accept/:
    post:
      operationId: hazards-accept-post
      description: 'Roles: safety, manager.'
      summary: Accept the risk
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsAcceptInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/assign/:
    post:
      operationId: hazards-assign-post
      description: 'Roles: safety.'
      summary: Assign
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsAssignInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/attach/:
    post:
      operationId: hazards-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/HazardsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/attention/:
    get:
      operationId: hazards_attention_retrieve
      description: Why a hazard was reopened, and what about it waits for a second
        person.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - hazards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/close/:
    post:
      operationId: hazards-close-post
      description: 'It comes back if a finding reopens, it occurs again, or it is
        edited. Roles: safety, manager.'
      summary: Close
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsCloseInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/comment/:
    post:
      operationId: hazards-comment-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Comment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsCommentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/confirm/:
    post:
      operationId: hazards-confirm-post
      description: 'The lower rating, or the higher threshold, then counts. Roles:
        safety, manager.'
      summary: Confirm the change
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsConfirmInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/history/:
    get:
      operationId: hazards-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - hazards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/reopen/:
    post:
      operationId: hazards-reopen-post
      description: 'Roles: safety, manager.'
      summary: Reopen
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsReopenInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/rerate/:
    post:
      operationId: hazards-rerate-post
      description: 'The present rating counts until a second person confirms the new
        one. Roles: safety.'
      summary: Rate on the line's matrix
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsRerateInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/{id}/trace/:
    get:
      operationId: hazards_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - hazards
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/hazards/bulk/assign/:
    post:
      operationId: hazards-assign-bulk-post
      summary: 'Assign: all of these records, or none'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsAssignBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/hazards/bulk/confirm/:
    post:
      operationId: hazards-confirm-bulk-post
      summary: 'Confirm the change: all of these records, or none'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsConfirmBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/hazards/report/:
    post:
      operationId: hazards-report-post
      description: 'Roles: maintainer, engineer, safety, manager, administrator.'
      summary: Report a hazard
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - hazards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HazardsReportInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Hazards'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/imports/{id}/:
    get:
      operationId: imports-detail
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/imports/{id}/confirm/:
    post:
      operationId: imports-confirm
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tables
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Confirmation'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/Confirmation'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Confirmation'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
          description: ''
        '400':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Upload'
                - $ref: '#/components/schemas/Refusal'
          description: ''
        '409':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Upload'
                - $ref: '#/components/schemas/Refusal'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/:
    get:
      operationId: installations-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: circuit
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: slot
        schema:
          type: string
          enum:
          - rx_bond
          - rx_module
          - tx_bond
          - tx_module
      - in: query
        name: unit
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - installations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstallationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: installations-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstallationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installations'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/:
    get:
      operationId: installations-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - installations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installations'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: installations-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedInstallationsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Installations'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/history/:
    get:
      operationId: installations-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - installations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/redate/:
    post:
      operationId: installations-redate-post
      description: 'Moves the old unit''s end and this one''s start together, in both
        circuits. Roles: maintainer, engineer.'
      summary: Correct the date
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstallationsRedateInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Installations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/restore/:
    post:
      operationId: installations-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstallationsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Installations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/retire/:
    post:
      operationId: installations-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstallationsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Installations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/installations/{id}/withdraw/:
    post:
      operationId: installations-withdraw-post
      description: 'For a replacement that never happened: the earlier unit is put
        back on record. Roles: maintainer, engineer.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstallationsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Installations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/:
    get:
      operationId: instruments-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: instruments-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instruments'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/{id}/:
    get:
      operationId: instruments-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Instruments'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: instruments-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedInstrumentsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Instruments'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/{id}/attach/:
    post:
      operationId: instruments-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/InstrumentsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Instruments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/{id}/history/:
    get:
      operationId: instruments-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - instruments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/{id}/restore/:
    post:
      operationId: instruments-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Instruments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/instruments/{id}/retire/:
    post:
      operationId: instruments-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - instruments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InstrumentsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Instruments'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/jobs/:
    get:
      operationId: jobs-list
      summary: The latest jobs
      tags:
      - jobs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Job'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/jobs/{id}/:
    get:
      operationId: jobs_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - jobs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/ledger/:
    get:
      operationId: ledger_retrieve
      description: The head of the chain, the latest checkpoint and the outcome of
        the last verification.
      tags:
      - ledger
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/ledger/verify/:
    post:
      operationId: ledger_verify_create
      description: Start a verification.
      tags:
      - ledger
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/letterheads/:
    get:
      operationId: letterheads-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - letterheads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LetterheadsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: letterheads-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - letterheads
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/LetterheadsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Letterheads'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/letterheads/{id}/:
    get:
      operationId: letterheads-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - letterheads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Letterheads'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: letterheads-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - letterheads
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/PatchedLetterheadsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Letterheads'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/letterheads/{id}/history/:
    get:
      operationId: letterheads-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - letterheads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/letterheads/{id}/restore/:
    post:
      operationId: letterheads-restore-post
      description: 'Roles: administrator, manager.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - letterheads
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LetterheadsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Letterheads'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/letterheads/{id}/retire/:
    post:
      operationId: letterheads-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: administrator, manager.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - letterheads
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LetterheadsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Letterheads'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/:
    get:
      operationId: lines-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: lines-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lines'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/:
    get:
      operationId: lines-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Lines'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: lines-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLinesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Lines'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/attach/:
    post:
      operationId: lines-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - lines
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/LinesAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Lines'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/history/:
    get:
      operationId: lines-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/map/:
    get:
      operationId: lines-map
      description: The line's circuits in running order, track by track, each with
        the status that would colour it.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: colour
        schema:
          type: string
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: track
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - lines
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/MapStop'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/restore/:
    post:
      operationId: lines-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Lines'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/lines/{id}/retire/:
    post:
      operationId: lines-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - lines
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Lines'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/links/:
    get:
      operationId: links-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: circuit
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: neighbour
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - links
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinksPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: links-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - links
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinksInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Links'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/links/{id}/:
    get:
      operationId: links-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - links
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Links'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: links-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - links
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLinksInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Links'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/links/{id}/history/:
    get:
      operationId: links-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - links
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/links/{id}/restore/:
    post:
      operationId: links-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - links
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinksRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Links'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/links/{id}/retire/:
    post:
      operationId: links-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - links
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinksRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Links'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/:
    get:
      operationId: locations-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - room
          - station
          - store
          - wayside
          - yard
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - locations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LocationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: locations-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LocationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Locations'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/{id}/:
    get:
      operationId: locations-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - locations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Locations'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: locations-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLocationsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Locations'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/{id}/attach/:
    post:
      operationId: locations-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - locations
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/LocationsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Locations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/{id}/history/:
    get:
      operationId: locations-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - locations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/{id}/restore/:
    post:
      operationId: locations-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LocationsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Locations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/locations/{id}/retire/:
    post:
      operationId: locations-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - locations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LocationsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Locations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/log-days/:
    get:
      operationId: log-days-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: day
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - log-days
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LogDaysPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/log-days/{id}/:
    get:
      operationId: log-days-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - log-days
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LogDays'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/log-days/{id}/history/:
    get:
      operationId: log-days-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - log-days
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loggers/:
    get:
      operationId: loggers-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - loggers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoggersPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: loggers-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - loggers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LoggersInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Loggers'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loggers/{id}/:
    get:
      operationId: loggers-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - loggers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Loggers'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: loggers-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - loggers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedLoggersInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Loggers'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loggers/{id}/history/:
    get:
      operationId: loggers-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - loggers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loggers/{id}/restore/:
    post:
      operationId: loggers-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - loggers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LoggersRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Loggers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loggers/{id}/retire/:
    post:
      operationId: loggers-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - loggers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LoggersRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Loggers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/loose-ends/:
    get:
      operationId: loose_ends_retrieve
      description: How many records have no evidence, owner or control, with the first
        few of each kind.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - loose-ends
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/:
    get:
      operationId: manufacturers-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - manufacturers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ManufacturersPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: manufacturers-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - manufacturers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ManufacturersInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Manufacturers'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/{id}/:
    get:
      operationId: manufacturers-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - manufacturers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Manufacturers'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: manufacturers-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - manufacturers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedManufacturersInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Manufacturers'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/{id}/history/:
    get:
      operationId: manufacturers-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - manufacturers
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/{id}/merge/:
    post:
      operationId: manufacturers-merge-post
      description: 'Its name becomes an alias, and its units pass to the other maker.
        This can end a mix. Roles: safety.'
      summary: Merge
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - manufacturers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ManufacturersMergeInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Manufacturers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/{id}/restore/:
    post:
      operationId: manufacturers-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - manufacturers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ManufacturersRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Manufacturers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/manufacturers/{id}/retire/:
    post:
      operationId: manufacturers-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - manufacturers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ManufacturersRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Manufacturers'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/:
    get:
      operationId: matrices-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - matrices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatricesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: matrices-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Matrices'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/:
    get:
      operationId: matrices-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - matrices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Matrices'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: matrices-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedMatricesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/adopt/:
    post:
      operationId: matrices-adopt-post
      description: 'New ratings on the line use it. No earlier rating changes. Roles:
        manager.'
      summary: Adopt on a line
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesAdoptInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/approve/:
    post:
      operationId: matrices-approve-post
      description: 'Roles: manager.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/attach/:
    post:
      operationId: matrices-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/MatricesAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/history/:
    get:
      operationId: matrices-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - matrices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/restore/:
    post:
      operationId: matrices-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/retire/:
    post:
      operationId: matrices-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/matrices/{id}/revise/:
    post:
      operationId: matrices-revise-post
      description: 'Roles: safety.'
      summary: Revise
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - matrices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MatricesReviseInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Matrices'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/me/:
    get:
      operationId: me
      description: The account that asks.
      tags:
      - accounts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Me'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/measured-stops/:
    get:
      operationId: measured-stops-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: fleet
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measured-stops
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MeasuredStopsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: measured-stops-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - measured-stops
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasuredStopsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MeasuredStops'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measured-stops/{id}/:
    get:
      operationId: measured-stops-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measured-stops
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MeasuredStops'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measured-stops/{id}/history/:
    get:
      operationId: measured-stops-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measured-stops
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measured-stops/{id}/withdraw/:
    post:
      operationId: measured-stops-withdraw-post
      description: 'Later runs will leave it out. Whoever added it may not sign this.
        Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - measured-stops
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasuredStopsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/MeasuredStops'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measurements/:
    get:
      operationId: measurements-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: procedure
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measurements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MeasurementsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: measurements-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - measurements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasurementsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Measurements'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measurements/{id}/:
    get:
      operationId: measurements-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measurements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Measurements'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: measurements-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - measurements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedMeasurementsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Measurements'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measurements/{id}/history/:
    get:
      operationId: measurements-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - measurements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/measurements/{id}/remove/:
    post:
      operationId: measurements-remove-post
      description: 'Roles: engineer.'
      summary: Remove
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - measurements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasurementsRemoveInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Measurements'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/:
    get:
      operationId: modifications-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - modifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModificationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: modifications-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - modifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ModificationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Modifications'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/{id}/:
    get:
      operationId: modifications-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - modifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Modifications'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: modifications-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - modifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedModificationsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Modifications'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/{id}/attach/:
    post:
      operationId: modifications-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - modifications
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ModificationsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Modifications'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/{id}/history/:
    get:
      operationId: modifications-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - modifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/{id}/restore/:
    post:
      operationId: modifications-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - modifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ModificationsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Modifications'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/modifications/{id}/retire/:
    post:
      operationId: modifications-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - modifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ModificationsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Modifications'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/notices/:
    get:
      operationId: notices-list
      description: Your notices, oldest first.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - notices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NoticesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/notices/read/:
    post:
      operationId: notices-read
      description: Mark all your notices as read.
      tags:
      - notices
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NoticesRead'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/observations/:
    get:
      operationId: observations-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - observations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObservationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: observations-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - observations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Observations'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/observations/{id}/:
    get:
      operationId: observations-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - observations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Observations'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: observations-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - observations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedObservationsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Observations'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/observations/{id}/attach/:
    post:
      operationId: observations-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - observations
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ObservationsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Observations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/observations/{id}/history/:
    get:
      operationId: observations-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - observations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/observations/{id}/restore/:
    post:
      operationId: observations-restore-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - observations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Observations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/observations/{id}/retire/:
    post:
      operationId: observations-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer, safety, manager.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - observations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Observations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/:
    get:
      operationId: occupancy-events-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cause
        schema:
          type: string
          enum:
          - adjustment
          - ballast
          - contamination
          - corrugation
          - equipment
          - oscillation
          - other
          - rail
          - vehicle
          - wiring
      - in: query
        name: circuit
        schema:
          type: string
      - in: query
        name: confidence
        schema:
          type: string
          enum:
          - high
          - low
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - arb
          - los
          - nrb
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: since
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
          enum:
          - dismissed
          - fault
          - to_review
      - in: query
        name: until
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyEventsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/:
    get:
      operationId: occupancy-events-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyEvents'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/attach/:
    post:
      operationId: occupancy-events-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-events
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/OccupancyEventsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyEvents'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/cause/:
    post:
      operationId: occupancy-events-cause-post
      description: 'This also confirms an event of low confidence as a fault. Roles:
        engineer, safety.'
      summary: Give a cause
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-events
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyEventsCauseInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyEvents'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/declare/:
    post:
      operationId: occupancy-events-declare-post
      description: 'Enters the circuit on the failed-circuit board, under the line''s
        policy. Roles: maintainer, engineer, safety, manager.'
      summary: Put on the board
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-events
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyEventsDeclareInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyEvents'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/dismiss/:
    post:
      operationId: occupancy-events-dismiss-post
      description: 'For what was no fault of the circuit, such as a test shunt or
        a hi-rail vehicle. Roles: safety.'
      summary: Dismiss
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-events
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyEventsDismissInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyEvents'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/{id}/history/:
    get:
      operationId: occupancy-events-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-events
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-events/bulk/cause/:
    post:
      operationId: occupancy-events-cause-bulk-post
      summary: 'Give a cause: all of these records, or none'
      tags:
      - occupancy-events
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyEventsCauseBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/occupancy-events/bulk/dismiss/:
    post:
      operationId: occupancy-events-dismiss-bulk-post
      summary: 'Dismiss: all of these records, or none'
      tags:
      - occupancy-events
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyEventsDismissBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/occupancy-logs/:
    get:
      operationId: occupancy-logs-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-logs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyLogsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/:
    get:
      operationId: occupancy-logs-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-logs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyLogs'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/again/:
    post:
      operationId: occupancy-logs-again-post
      description: 'Judges its days with today''s network and policy. Roles: engineer,
        safety.'
      summary: Analyse again
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-logs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyLogsAgainInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyLogs'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/file/:
    get:
      operationId: occupancy_logs_file_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-logs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/history/:
    get:
      operationId: occupancy-logs-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-logs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/parquet/:
    get:
      operationId: occupancy_logs_parquet_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-logs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/{id}/withdraw/:
    post:
      operationId: occupancy-logs-withdraw-post
      description: 'For a misread file. Its days are judged again without it; its
        findings stay open. Roles: safety.'
      summary: Withdraw
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-logs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyLogsWithdrawInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyLogs'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-logs/upload/:
    post:
      operationId: occupancy-logs-upload-post
      description: 'Roles: maintainer, engineer, safety.'
      summary: Upload a log
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-logs
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/OccupancyLogsUploadInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyLogs'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/:
    get:
      operationId: occupancy-policies-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-policies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyPoliciesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: occupancy-policies-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyPoliciesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyPolicies'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/:
    get:
      operationId: occupancy-policies-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-policies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccupancyPolicies'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: occupancy-policies-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedOccupancyPoliciesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyPolicies'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/approve/:
    post:
      operationId: occupancy-policies-approve-post
      description: 'It takes over at once. Logs already analysed keep their events
        until analysed again. Roles: safety.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyPoliciesApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyPolicies'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/history/:
    get:
      operationId: occupancy-policies-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occupancy-policies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/restore/:
    post:
      operationId: occupancy-policies-restore-post
      description: 'Roles: engineer, safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyPoliciesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyPolicies'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/retire/:
    post:
      operationId: occupancy-policies-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer, safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyPoliciesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyPolicies'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occupancy-policies/{id}/revise/:
    post:
      operationId: occupancy-policies-revise-post
      description: 'Roles: engineer, safety.'
      summary: Revise
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occupancy-policies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccupancyPoliciesReviseInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/OccupancyPolicies'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/:
    get:
      operationId: occurrences-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: hazard
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: retirement_asked
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - in: query
        name: unsent
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occurrences
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OccurrencesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: occurrences-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Occurrences'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/:
    get:
      operationId: occurrences-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occurrences
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Occurrences'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: occurrences-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedOccurrencesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/attach/:
    post:
      operationId: occurrences-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/OccurrencesAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/confirm/:
    post:
      operationId: occurrences-confirm-post
      description: 'Roles: safety, manager.'
      summary: Confirm its retirement
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesConfirmInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/history/:
    get:
      operationId: occurrences-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - occurrences
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/keep/:
    post:
      operationId: occurrences-keep-post
      description: 'Roles: safety, manager.'
      summary: Keep it
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesKeepInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/restore/:
    post:
      operationId: occurrences-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/retire/:
    post:
      operationId: occurrences-retire-post
      description: 'It counts, and its clocks run, until a second person confirms
        this. Roles: safety.'
      summary: Ask to retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/occurrences/{id}/sent/:
    post:
      operationId: occurrences-sent-post
      description: 'Roles: safety, manager.'
      summary: Record a report
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - occurrences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OccurrencesSentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Occurrences'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/:
    get:
      operationId: procedures-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset_kind
        schema:
          type: string
          enum:
          - cable
          - car
          - circuit
          - crossing
          - fleet
          - interlocking
          - other
          - relay
          - signal
          - switch
          - timer
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: federal
        schema:
          type: boolean
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProceduresPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: procedures-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProceduresInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedures'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/:
    get:
      operationId: procedures-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Procedures'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: procedures-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedProceduresInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Procedures'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/approve/:
    post:
      operationId: procedures-approve-post
      description: 'Roles: engineer, safety.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProceduresApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Procedures'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/history/:
    get:
      operationId: procedures-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - procedures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/restore/:
    post:
      operationId: procedures-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProceduresRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Procedures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/retire/:
    post:
      operationId: procedures-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProceduresRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Procedures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/procedures/{id}/revise/:
    post:
      operationId: procedures-revise-post
      description: 'Roles: engineer.'
      summary: Revise
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - procedures
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProceduresReviseInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Procedures'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/punctuality/:
    get:
      operationId: punctuality-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: page
        schema:
          type: string
      - in: query
        name: quarter
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - punctuality
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Punctuality'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/:
    get:
      operationId: recommendations-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: hazards
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: status
        schema:
          type: string
          enum:
          - blocked
          - closed
          - not_tracked
          - open
          - ready_to_close
          - reopened
      - in: query
        name: unowned
        schema:
          type: string
          enum:
          - 'false'
          - 'true'
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - recommendations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecommendationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: recommendations-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecommendationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recommendations'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/:
    get:
      operationId: recommendations-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - recommendations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recommendations'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: recommendations-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedRecommendationsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/attach/:
    post:
      operationId: recommendations-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/RecommendationsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/close/:
    post:
      operationId: recommendations-close-post
      description: 'It reopens if one of its findings does. An edit needs a new signature.
        Roles: safety, manager.'
      summary: Close
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecommendationsCloseInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/comment/:
    post:
      operationId: recommendations-comment-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Comment
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecommendationsCommentInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/history/:
    get:
      operationId: recommendations-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - recommendations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/restore/:
    post:
      operationId: recommendations-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecommendationsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/retire/:
    post:
      operationId: recommendations-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - recommendations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecommendationsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Recommendations'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/recommendations/{id}/trace/:
    get:
      operationId: recommendations_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - recommendations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/:
    get:
      operationId: requirements-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: catalogue
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - requirements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RequirementsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: requirements-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - requirements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RequirementsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Requirements'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/{id}/:
    get:
      operationId: requirements-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - requirements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Requirements'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: requirements-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - requirements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedRequirementsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Requirements'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/{id}/history/:
    get:
      operationId: requirements-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - requirements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/{id}/restore/:
    post:
      operationId: requirements-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - requirements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RequirementsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Requirements'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/{id}/retire/:
    post:
      operationId: requirements-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - requirements
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RequirementsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Requirements'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/requirements/{id}/trace/:
    get:
      operationId: requirements_trace_retrieve
      description: What a record rests on, and what rests on it. `limit` bounds the
        records of each kind.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - requirements
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/risk-matrix/:
    get:
      operationId: risk_matrix_retrieve
      description: The count of hazards in each cell of each matrix in use, by current
        risk.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: status
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - risk-matrix
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/:
    get:
      operationId: runs-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: service
        schema:
          type: string
          enum:
          - brake-tests
          - braking
          - change-points
          - curves
          - recorder
          - schedule
      - in: query
        name: what_if
        schema:
          type: boolean
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - runs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/{id}/:
    get:
      operationId: runs-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - runs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Runs'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/{id}/again/:
    post:
      operationId: runs-again-post
      description: 'Roles: engineer, safety.'
      summary: Run again
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - runs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RunsAgainInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Runs'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/{id}/history/:
    get:
      operationId: runs-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - runs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/start/:
    post:
      operationId: runs-start-post
      description: 'Roles: engineer, safety.'
      summary: Run an analysis
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - runs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RunsStartInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Runs'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/runs/what-if/:
    post:
      operationId: runs-what-if-post
      description: 'Sets the line''s scenarios side by side. It raises and closes
        no finding. Roles: engineer, safety.'
      summary: Compare scenarios
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - runs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RunsWhatIfInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Runs'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/safety-case/:
    get:
      operationId: safety_case_retrieve
      description: A line's safety case. `kind` is xlsx or reqif.
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - safety-case
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/scenarios/:
    get:
      operationId: scenarios-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - scenarios
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenariosPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: scenarios-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - scenarios
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScenariosInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scenarios'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/scenarios/{id}/:
    get:
      operationId: scenarios-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - scenarios
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scenarios'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: scenarios-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - scenarios
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedScenariosInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Scenarios'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/scenarios/{id}/history/:
    get:
      operationId: scenarios-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - scenarios
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/scenarios/{id}/restore/:
    post:
      operationId: scenarios-restore-post
      description: 'Roles: engineer, safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - scenarios
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScenariosRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Scenarios'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/scenarios/{id}/retire/:
    post:
      operationId: scenarios-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer, safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - scenarios
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScenariosRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Scenarios'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/search/:
    get:
      operationId: search
      description: The first ten records of each kind that hold every word. A kind's
        own list has them all.
      parameters:
      - in: query
        name: q
        schema:
          type: string
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - search
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Found'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/sections/:
    get:
      operationId: sections-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - sections
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SectionsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: sections-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - sections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SectionsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sections'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/sections/{id}/:
    get:
      operationId: sections-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - sections
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sections'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: sections-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - sections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSectionsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Sections'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/sections/{id}/history/:
    get:
      operationId: sections-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - sections
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/sections/{id}/restore/:
    post:
      operationId: sections-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - sections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SectionsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Sections'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/sections/{id}/retire/:
    post:
      operationId: sections-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - sections
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SectionsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Sections'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/settings/:
    get:
      operationId: settings-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: name
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - settings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SettingsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: settings-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettingsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Settings'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/settings/{id}/:
    get:
      operationId: settings-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - settings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Settings'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: settings-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSettingsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Settings'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/settings/{id}/history/:
    get:
      operationId: settings-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - settings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/settings/{id}/restore/:
    post:
      operationId: settings-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettingsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Settings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/settings/{id}/retire/:
    post:
      operationId: settings-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - settings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettingsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Settings'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/signatures/:
    get:
      operationId: signatures-list
      description: The signatures on a record.
      parameters:
      - in: query
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: kind
        schema:
          type: string
        description: As in the record's address, such as hazards.
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - signatures
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Signature'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/specifications/:
    get:
      operationId: specifications-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - specifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SpecificationsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: specifications-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - specifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SpecificationsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Specifications'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/specifications/{id}/:
    get:
      operationId: specifications-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - specifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Specifications'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/specifications/{id}/approve/:
    post:
      operationId: specifications-approve-post
      description: 'Roles: engineer, safety.'
      summary: Approve
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - specifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SpecificationsApproveInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Specifications'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/specifications/{id}/attach/:
    post:
      operationId: specifications-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - specifications
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/SpecificationsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Specifications'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/specifications/{id}/history/:
    get:
      operationId: specifications-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - specifications
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/system/:
    get:
      operationId: system-list
      summary: The installation
      tags:
      - system
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/SystemPart'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/systems/:
    get:
      operationId: systems-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - systems
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SystemsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: systems-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - systems
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SystemsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Systems'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/systems/{id}/:
    get:
      operationId: systems-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - systems
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Systems'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: systems-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - systems
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSystemsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Systems'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/systems/{id}/history/:
    get:
      operationId: systems-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - systems
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/systems/{id}/restore/:
    post:
      operationId: systems-restore-post
      description: 'Roles: safety.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - systems
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SystemsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Systems'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/systems/{id}/retire/:
    post:
      operationId: systems-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: safety.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - systems
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SystemsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Systems'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tables/:
    get:
      operationId: tables-list
      tags:
      - tables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Kind'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/tables/{name}/export.{ending}:
    get:
      operationId: tables-export
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
      - in: path
        name: ending
        schema:
          type: string
        required: true
      - in: query
        name: known_at
        schema:
          type: string
      - in: query
        name: line
        schema:
          type: string
      - in: path
        name: name
        schema:
          type: string
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tables/{name}/import/:
    post:
      operationId: tables-import
      parameters:
      - in: path
        name: name
        schema:
          type: string
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tables
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
          description: ''
        '400':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Upload'
                - $ref: '#/components/schemas/Refusal'
          description: ''
        '409':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Upload'
                - $ref: '#/components/schemas/Refusal'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tables/{name}/template.{ending}:
    get:
      operationId: tables-template
      parameters:
      - in: path
        name: ending
        schema:
          type: string
        required: true
      - in: path
        name: name
        schema:
          type: string
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/:
    get:
      operationId: tests-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: asset
        schema:
          type: string
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: origin
        schema:
          type: string
          enum:
          - signed
          - transcribed
      - in: query
        name: procedure
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: review
        schema:
          type: string
          enum:
          - done
          - waiting
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TestsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/{id}/:
    get:
      operationId: tests-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Tests'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/{id}/attach/:
    post:
      operationId: tests-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tests
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/TestsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Tests'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/{id}/correct/:
    post:
      operationId: tests-correct-post
      description: 'For a mistake in the record, not for a repair. The original stays
        on file. Roles: maintainer, engineer.'
      summary: Correct
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestsCorrectInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Tests'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/{id}/history/:
    get:
      operationId: tests-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/{id}/review/:
    post:
      operationId: tests-review-post
      description: 'Roles: engineer, safety, manager.'
      summary: Review
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestsReviewInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Tests'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tests/bulk/review/:
    post:
      operationId: tests-review-bulk-post
      summary: 'Review: all of these records, or none'
      tags:
      - tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestsReviewBulkInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/tests/record/:
    post:
      operationId: tests-record-post
      description: 'A test with a reading left out is kept as incomplete. Roles: maintainer,
        engineer.'
      summary: Record a test
      tags:
      - tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestsRecordInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Tests'
                - $ref: '#/components/schemas/OtherRecord'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/timetables/:
    get:
      operationId: timetables-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - timetables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TimetablesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: timetables-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - timetables
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TimetablesInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Timetables'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/timetables/{id}/:
    get:
      operationId: timetables-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - timetables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Timetables'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: timetables-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - timetables
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedTimetablesInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Timetables'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/timetables/{id}/history/:
    get:
      operationId: timetables-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - timetables
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/timetables/{id}/restore/:
    post:
      operationId: timetables-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - timetables
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TimetablesRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Timetables'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/timetables/{id}/retire/:
    post:
      operationId: timetables-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - timetables
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TimetablesRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Timetables'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/today/:
    get:
      operationId: today
      description: What waits for your roles, as on the home page.
      tags:
      - today
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Work'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/If-None-Match'
  /api/v1/tokens/:
    get:
      operationId: tokens-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: user
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokensPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tokens/{id}/:
    get:
      operationId: tokens-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Tokens'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tokens/{id}/history/:
    get:
      operationId: tokens-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tokens/{id}/revoke/:
    post:
      operationId: tokens-revoke-post
      description: 'It stops working at once, and for good. Roles: maintainer, engineer,
        safety, manager, auditor, administrator.'
      summary: Revoke
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - tokens
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TokensRevokeInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Tokens'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/tokens/new/:
    post:
      operationId: tokens-new
      description: 'Make a token for the account that asks. This needs a session:
        no token makes another.'
      tags:
      - tokens
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TokenInput'
          application/x-www-form-urlencoded:
            schema:
              $ref: '#/components/schemas/TokenInput'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/TokenInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
      parameters:
      - $ref: '#/components/parameters/Idempotency-Key'
  /api/v1/units/:
    get:
      operationId: units-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - bond
          - module
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: manufacturer
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: store
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnitsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: units-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UnitsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Units'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/units/{id}/:
    get:
      operationId: units-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Units'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: units-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedUnitsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Units'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/units/{id}/attach/:
    post:
      operationId: units-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - units
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UnitsAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Units'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/units/{id}/history/:
    get:
      operationId: units-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/units/{id}/restore/:
    post:
      operationId: units-restore-post
      description: 'Roles: maintainer, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UnitsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Units'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/units/{id}/retire/:
    post:
      operationId: units-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: maintainer, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UnitsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Units'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/:
    get:
      operationId: wayside-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - cable
          - car
          - circuit
          - crossing
          - fleet
          - interlocking
          - other
          - relay
          - signal
          - switch
          - timer
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: line
        schema:
          type: string
      - in: query
        name: location
        schema:
          type: string
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - in: query
        name: track
        schema:
          type: string
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - wayside
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WaysidePage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: wayside-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WaysideInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Wayside'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/:
    get:
      operationId: wayside-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - wayside
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Wayside'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: wayside-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWaysideInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Wayside'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/attach/:
    post:
      operationId: wayside-attach-post
      description: 'Roles: maintainer, engineer, safety, manager.'
      summary: Attach a file
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/WaysideAttachInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Wayside'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/change-setting/:
    post:
      operationId: wayside-change-setting-post
      description: 'Ends the old value and starts the new one. Roles: maintainer,
        engineer.'
      summary: Change a setting
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WaysideChangeSettingInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Wayside'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/history/:
    get:
      operationId: wayside-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - wayside
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/restore/:
    post:
      operationId: wayside-restore-post
      description: 'Roles: engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WaysideRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Wayside'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/wayside/{id}/retire/:
    post:
      operationId: wayside-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - wayside
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WaysideRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Wayside'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhook-targets/:
    get:
      operationId: webhook-targets-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhook-targets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookTargetsPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: webhook-targets-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhook-targets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookTargetsInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookTargets'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhook-targets/{id}/:
    get:
      operationId: webhook-targets-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhook-targets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookTargets'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: webhook-targets-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhook-targets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWebhookTargetsInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/WebhookTargets'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhook-targets/{id}/history/:
    get:
      operationId: webhook-targets-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhook-targets
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhook-targets/{id}/restore/:
    post:
      operationId: webhook-targets-restore-post
      description: 'Roles: administrator.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhook-targets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookTargetsRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/WebhookTargets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhook-targets/{id}/retire/:
    post:
      operationId: webhook-targets-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: administrator.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhook-targets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookTargetsRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/WebhookTargets'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/:
    get:
      operationId: webhooks-list-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: q
        schema:
          type: string
        description: Words that each record must hold.
      - in: query
        name: retired
        schema:
          type: boolean
        description: List the retired records instead.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhooksPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    post:
      operationId: webhooks-list-post
      parameters:
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhooksInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhooks'
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/:
    get:
      operationId: webhooks-detail-get
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
        description: The railway on this date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: known_at
        schema:
          type: string
        description: The records as they stood then.
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhooks'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
    patch:
      operationId: webhooks-detail-patch
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWebhooksInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Webhooks'
                - $ref: '#/components/schemas/Preview'
          description: ''
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/deliveries/:
    get:
      operationId: webhooks-deliveries
      description: A webhook's messages and their attempts, oldest first.
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
        description: From `next` or `previous`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          default: 100
        description: At most 1,000 are given.
      - in: query
        name: state
        schema:
          type: string
          enum:
          - delivered
          - failed
          - pending
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveriesPage'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/history/:
    get:
      operationId: webhooks-history-get
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/If-None-Match'
      tags:
      - webhooks
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
          description: ''
        '304':
          $ref: '#/components/responses/Unchanged'
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/restore/:
    post:
      operationId: webhooks-restore-post
      description: 'Roles: administrator, engineer.'
      summary: Restore
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhooksRestoreInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Webhooks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/retire/:
    post:
      operationId: webhooks-retire-post
      description: 'It leaves lists and calculations, keeps its history, and can be
        restored. Roles: administrator, engineer.'
      summary: Retire
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhooksRetireInput'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Webhooks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/retry/:
    post:
      operationId: webhooks-retry-post
      description: 'For every message that has not been delivered. Roles: administrator,
        engineer.'
      summary: Try again now
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhooksRetryInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Webhooks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
  /api/v1/webhooks/{id}/test/:
    post:
      operationId: webhooks-test-post
      description: 'A worker sends it within a few seconds. The outcome appears under
        Deliveries. Roles: administrator, engineer.'
      summary: Send a test
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The record's ETag, in place of `version`.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: preview
        schema:
          type: boolean
        description: Save nothing, and list the statuses that would change.
      - $ref: '#/components/parameters/Idempotency-Key'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhooksTestInput'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Webhooks'
                - $ref: '#/components/schemas/OtherRecord'
                - $ref: '#/components/schemas/Preview'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Refused'
components:
  schemas:
    Accounts:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        username:
          type: string
          maxLength: 150
        name:
          type: string
          title: Full name
          maxLength: 150
        email:
          title: E-mail
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        roles:
          type: array
          items:
            enum:
            - maintainer
            - engineer
            - safety
            - manager
            - auditor
            - administrator
            type: string
            x-spec-enum-id: 4f0d29b6498d0707
        expires_at:
          type: string
          format: date-time
          nullable: true
          title: Access ends
        issuer:
          type: string
          title: Sign-on provider
          maxLength: 255
        subject:
          type: string
          title: Id at the provider
          maxLength: 255
        password_changed_at:
          type: string
          format: date-time
          nullable: true
          title: Password changed
        temporary_password:
          type: boolean
          title: Password set by an administrator
        reset_by_mail:
          type: boolean
          title: Password can be reset by e-mail
        signed_out_at:
          type: string
          format: date-time
          nullable: true
          title: Signed out everywhere
        status:
          type: string
          readOnly: true
          nullable: true
        is_active:
          type: boolean
          readOnly: true
          nullable: true
        has_second_factor:
          type: boolean
          readOnly: true
          nullable: true
        no_link:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - has_second_factor
      - id
      - is_active
      - no_link
      - retired
      - status
      - url
      - username
      - version
    AccountsInput:
      type: object
      properties:
        username:
          type: string
        name:
          type: string
        email:
          type: string
        roles:
          type: array
          items:
            enum:
            - maintainer
            - engineer
            - safety
            - manager
            - auditor
            - administrator
            type: string
            x-spec-enum-id: ff1c285bec619260
        expires_at:
          type: string
          description: In UTC. Blank means never, or for an auditor, in 90 days.
        first_password:
          type: string
          description: Leave it blank to e-mail a link instead, so that only its holder
            ever knows the password.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - roles
      - username
    AccountsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Accounts'
      required:
      - next
      - previous
      - results
    AccountsRemoveSecondFactorInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AccountsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AccountsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AccountsSendLinkInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    AccountsSignOutInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AccountsUnlockInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Address:
      type: object
      properties:
        address:
          type: string
          format: uri
      required:
      - address
    Aliases:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        manufacturer:
          type: integer
        name:
          type: string
          maxLength: 100
        url:
          type: string
          readOnly: true
      required:
      - id
      - manufacturer
      - name
      - retired
      - url
      - version
    AliasesInput:
      type: object
      properties:
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - manufacturer
      - name
    AliasesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Aliases'
      required:
      - next
      - previous
      - results
    AliasesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AliasesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Assessments:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        title:
          type: string
          maxLength: 200
        basis:
          type: string
          description: The tests and analysis behind it, and any conditions.
        expires_at:
          type: string
          format: date-time
          nullable: true
          title: Expires
        approved_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          title: Approved
        bond_makers:
          type: array
          items:
            type: integer
            title: Bonds by
          title: Bonds by
        module_makers:
          type: array
          items:
            type: integer
            title: Modules by
          title: Modules by
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - approved_at
      - basis
      - bond_makers
      - id
      - line
      - module_makers
      - retired
      - status
      - title
      - url
      - version
    AssessmentsApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    AssessmentsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    AssessmentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        bond_makers:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        module_makers:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        basis:
          type: string
          description: The tests and analysis behind it, and any conditions.
        expires_at:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - basis
      - bond_makers
      - line
      - module_makers
      - title
    AssessmentsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Assessments'
      required:
      - next
      - previous
      - results
    AssessmentsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AssessmentsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AssessmentsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Assets:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
        code:
          type: string
          maxLength: 100
        name:
          type: string
          title: Description
          maxLength: 200
        location:
          type: integer
          nullable: true
        track:
          type: string
          maxLength: 30
        marker:
          title: Chain marker
          description: 'Hundreds of feet, then feet: 311+25.'
          oneOf:
          - type: string
            pattern: ^-?[0-9]+\+[0-9]{2}(\.[0-9]+)?$
            maxLength: 20
          - type: string
            maxLength: 0
        length_ft:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Length (ft)
        carrier_hz:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Carrier (Hz)
        fleet:
          type: integer
          nullable: true
        dot_number:
          title: DOT inventory number
          oneOf:
          - type: string
            pattern: ^[0-9]{6}[A-Z]$
            maxLength: 7
          - type: string
            maxLength: 0
        external_id:
          type: string
          title: Id elsewhere
          description: What loggers or another system call it.
          maxLength: 100
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - kind
      - line
      - retired
      - url
      - version
    AssetsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Assets'
      required:
      - next
      - previous
      - results
    Assignments:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        procedure:
          type: string
          maxLength: 30
        asset:
          type: integer
          nullable: true
          description: Blank means all of its kind.
        url:
          type: string
          readOnly: true
      required:
      - id
      - line
      - procedure
      - retired
      - url
      - version
    AssignmentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        procedure:
          type: string
        asset:
          oneOf:
          - type: integer
          - type: string
          description: Blank means all of its kind.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
      - procedure
    AssignmentsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Assignments'
      required:
      - next
      - previous
      - results
    AssignmentsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AssignmentsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    AttachedFile:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 255
        size:
          type: integer
          readOnly: true
          title: Size (bytes)
        sha256:
          type: string
          readOnly: true
          title: SHA-256
        note:
          type: string
          maxLength: 300
        download:
          type: string
          readOnly: true
      required:
      - download
      - id
      - name
      - sha256
      - size
    Attempt:
      type: object
      properties:
        at:
          type: string
          format: date-time
        status:
          type: integer
          nullable: true
        outcome:
          type: string
      required:
      - at
      - outcome
      - status
    Blocks:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code:
          type: string
          maxLength: 100
        train:
          type: string
          title: Train in
          description: The circuit that the train enters.
          maxLength: 100
        shunt:
          type: string
          title: Shunt in
          description: The occupied circuit ahead.
          maxLength: 100
        grade_pct:
          type: number
          format: double
          maximum: 15
          minimum: -15
          title: Grade (%)
          description: Negative is downhill.
        authorized_mph:
          type: number
          format: double
          maximum: 250
          title: Authorized speed (mph)
        length_ft:
          type: number
          format: double
          maximum: 100000
          title: Length (ft)
        target_mph:
          type: number
          format: double
          maximum: 250
          minimum: 0
          title: Target speed (mph)
          description: 0 for a stop.
        grade_profile:
          type: string
          description: 'Replaces the grade: length_ft:grade_pct from the entry on,
            as in 400:-1.5; 600:0.5.'
        both_directions:
          type: boolean
          description: Check it in reverse too.
        fleet:
          type: integer
          nullable: true
          description: Blank where every vehicle type uses the block.
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - authorized_mph
      - code
      - grade_pct
      - id
      - length_ft
      - line
      - retired
      - url
      - version
    BlocksAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    BlocksInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        train:
          type: string
          description: The circuit that the train enters.
        shunt:
          type: string
          description: The occupied circuit ahead.
        grade_pct:
          type: number
          format: double
          description: Negative is downhill.
        authorized_mph:
          type: number
          format: double
        length_ft:
          type: number
          format: double
        target_mph:
          type: number
          format: double
          description: 0 for a stop.
        grade_profile:
          type: string
          description: 'Replaces the grade: length_ft:grade_pct from the entry on,
            as in 400:-1.5; 600:0.5.'
        both_directions:
          type: boolean
          description: Check it in reverse too.
        fleet:
          oneOf:
          - type: integer
          - type: string
          description: Blank where every vehicle type uses the block.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - authorized_mph
      - code
      - grade_pct
      - length_ft
      - line
    BlocksPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Blocks'
      required:
      - next
      - previous
      - results
    BlocksRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    BlocksRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Board:
      type: object
      properties:
        failures:
          type: array
          items:
            type: integer
          description: The ids of those in force.
        waiting:
          type: array
          items:
            $ref: '#/components/schemas/Waiting'
          description: Found in the logs, and not on the board.
        more:
          type: integer
          description: How many more are waiting.
      required:
      - failures
      - more
      - waiting
    BrakingModels:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        fleet:
          type: integer
        revision:
          type: integer
          readOnly: true
        definition:
          type: string
          description: 'In TOML, as for calc braking: rate, timers and each [[speed]].'
        standing:
          enum:
          - draft
          - approved
          - published
          type: string
          x-spec-enum-id: 8c35e543daa80717
          readOnly: true
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        status:
          type: string
          readOnly: true
          nullable: true
        rate:
          type: number
          format: double
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - definition
      - fleet
      - id
      - rate
      - retired
      - revision
      - standing
      - status
      - url
      - version
    BrakingModelsApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    BrakingModelsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    BrakingModelsInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        definition:
          type: string
          description: In TOML, with a [[speed]] table for each authorized speed.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - fleet
    BrakingModelsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/BrakingModels'
      required:
      - next
      - previous
      - results
    BrakingModelsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    BrakingModelsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    BrakingModelsReviseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    BulletinProgress:
      type: object
      properties:
        circuits:
          type: array
          items:
            $ref: '#/components/schemas/Concern'
        readers:
          type: array
          items:
            $ref: '#/components/schemas/BulletinReader'
      required:
      - circuits
      - readers
    BulletinReader:
      type: object
      properties:
        user:
          type: integer
        name:
          type: string
        acknowledged_at:
          type: string
          format: date-time
          nullable: true
      required:
      - acknowledged_at
      - name
      - user
    Bulletins:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          maxLength: 60
        title:
          type: string
          maxLength: 200
        recall:
          type: boolean
          description: A recall is done only once the units are out.
        line:
          type: integer
          nullable: true
          description: Blank for every line.
        manufacturer:
          type: integer
        unit_kind:
          enum:
          - bond
          - module
          - ''
          type: string
          x-spec-enum-id: 9ebf454b14946978
          title: Kind of unit
          description: Blank for both.
        model:
          type: string
          description: Blank for every model.
          maxLength: 100
        instructions:
          type: string
        issued_on:
          type: string
          format: date
          nullable: true
          title: Issued
        due_on:
          type: string
          format: date
          nullable: true
          title: Due
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - manufacturer
      - retired
      - title
      - url
      - version
    BulletinsAcknowledgeInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    BulletinsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    BulletinsCompleteInput:
      type: object
      properties:
        circuits:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - circuits
    BulletinsInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        recall:
          type: boolean
          description: A recall is done only once the units are out.
        line:
          oneOf:
          - type: integer
          - type: string
          description: Blank for every line.
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        unit_kind:
          enum:
          - bond
          - module
          type: string
          x-spec-enum-id: 68613a219cbc52b6
          description: Blank for both.
        model:
          type: string
          description: Blank for every model.
        instructions:
          type: string
        issued_on:
          type: string
          format: date
        due_on:
          type: string
          format: date
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - manufacturer
      - title
    BulletinsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Bulletins'
      required:
      - next
      - previous
      - results
    BulletinsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    BulletinsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CabCodes:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code_ppm:
          type: number
          format: double
          maximum: 10000
          minimum: 0
          title: Code rate (ppm)
        aspect:
          type: string
          maxLength: 60
        passenger_mph:
          type: number
          format: double
          maximum: 250
          minimum: 0
          nullable: true
          title: Passenger speed (mph)
          description: Blank means stop by the end of the block.
        freight_mph:
          type: number
          format: double
          maximum: 250
          minimum: 0
          nullable: true
          title: Freight speed (mph)
          description: Blank where it gives freight no speed.
        overspeed_mph:
          type: number
          format: double
          maximum: 250
          minimum: 0
          nullable: true
          title: Overspeed (mph)
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code_ppm
      - id
      - line
      - retired
      - url
      - version
    CabCodesAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CabCodesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code_ppm:
          type: number
          format: double
        aspect:
          type: string
        passenger_mph:
          type: number
          format: double
          description: Blank means stop by the end of the block.
        freight_mph:
          type: number
          format: double
          description: Blank where it gives freight no speed.
        overspeed_mph:
          type: number
          format: double
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code_ppm
      - line
    CabCodesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CabCodes'
      required:
      - next
      - previous
      - results
    CabCodesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CabCodesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CalendarFeeds:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        name:
          type: string
          description: What the calendar program will call it.
          maxLength: 100
        user:
          type: integer
          title: Owner
        line:
          type: integer
          nullable: true
        location:
          type: integer
          nullable: true
          title: Room
        crew:
          type: integer
          nullable: true
        revoked_at:
          type: string
          format: date-time
          nullable: true
          title: Revoked
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - name
      - retired
      - status
      - url
      - user
      - version
    CalendarFeedsInput:
      type: object
      properties:
        name:
          type: string
          description: What the calendar program will call it.
        line:
          oneOf:
          - type: integer
          - type: string
        location:
          oneOf:
          - type: integer
          - type: string
        crew:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
    CalendarFeedsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CalendarFeeds'
      required:
      - next
      - previous
      - results
    CalendarFeedsRevokeInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    CantApprovals:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        fleet:
          type: integer
        cant_deficiency_in:
          type: number
          format: double
          maximum: 12
          minimum: 3
          title: Cant deficiency (in)
        reference:
          type: string
          description: The letter or docket that grants it.
          maxLength: 300
        confirmed:
          type: boolean
          readOnly: true
        url:
          type: string
          readOnly: true
      required:
      - cant_deficiency_in
      - confirmed
      - fleet
      - id
      - reference
      - retired
      - url
      - version
    CantApprovalsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CantApprovalsConfirmInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    CantApprovalsInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        cant_deficiency_in:
          type: number
          format: double
        reference:
          type: string
          description: The letter or docket that grants it.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - cant_deficiency_in
      - fleet
      - reference
    CantApprovalsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CantApprovals'
      required:
      - next
      - previous
      - results
    CantApprovalsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CantApprovalsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CantApprovalsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    Cars:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
        code:
          type: string
          maxLength: 100
        name:
          type: string
          title: Description
          maxLength: 200
        location:
          type: integer
          nullable: true
        track:
          type: string
          maxLength: 30
        marker:
          title: Chain marker
          description: 'Hundreds of feet, then feet: 311+25.'
          oneOf:
          - type: string
            pattern: ^-?[0-9]+\+[0-9]{2}(\.[0-9]+)?$
            maxLength: 20
          - type: string
            maxLength: 0
        length_ft:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Length (ft)
        carrier_hz:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Carrier (Hz)
        fleet:
          type: integer
          nullable: true
        dot_number:
          title: DOT inventory number
          oneOf:
          - type: string
            pattern: ^[0-9]{6}[A-Z]$
            maxLength: 7
          - type: string
            maxLength: 0
        external_id:
          type: string
          title: Id elsewhere
          description: What loggers or another system call it.
          maxLength: 100
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - kind
      - line
      - retired
      - url
      - version
    CarsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CarsChangeSettingInput:
      type: object
      properties:
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
          description: in_service takes yes or no.
        at:
          type: string
          description: Blank means now.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
      - value
    CarsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        fleet:
          oneOf:
          - type: integer
          - type: string
        location:
          oneOf:
          - type: integer
          - type: string
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    CarsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Cars'
      required:
      - next
      - previous
      - results
    CarsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CarsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Catalogues:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          title: Catalogue
          maxLength: 60
        title:
          type: string
          maxLength: 200
        source:
          type: string
          description: The rule or standard, with the date of its text.
        regime:
          enum:
          - FRA
          - FTA
          - other
          - ''
          type: string
          x-spec-enum-id: 041b3279f19ff80a
          title: Binds lines under
          description: On any other line it is a benchmark. Blank means that it binds
            all.
        shipped:
          type: boolean
          readOnly: true
          title: Supplied with Railcase
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - retired
      - shipped
      - url
      - version
    CataloguesInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        source:
          type: string
          description: The rule or standard, with the date of its text.
        regime:
          enum:
          - FRA
          - FTA
          - other
          type: string
          x-spec-enum-id: de87232e9e1d989d
          description: On any other line it is a benchmark. Blank means that it binds
            all.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
    CataloguesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Catalogues'
      required:
      - next
      - previous
      - results
    CataloguesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CataloguesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Certificates:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        subject:
          type: string
        issuer:
          type: string
          title: Issued by
        fingerprint:
          type: string
          title: SHA-256
          maxLength: 64
        expires_at:
          type: string
          format: date-time
          title: Expires
        installed_at:
          type: string
          format: date-time
          title: Installed
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - expires_at
      - fingerprint
      - id
      - issuer
      - retired
      - status
      - subject
      - url
      - version
    CertificatesInstallInput:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: 'PKCS #12 (.p12, .pfx) or PEM: the private key and its certificates.'
        passphrase:
          type: string
          description: The file's own, if it has one. It is not kept.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - file
      - password
      - why
    CertificatesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Certificates'
      required:
      - next
      - previous
      - results
    CertificatesWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    ChangePoints:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        block:
          type: integer
        timer:
          type: integer
        url:
          type: string
          readOnly: true
      required:
      - block
      - id
      - retired
      - timer
      - url
      - version
    ChangePointsInput:
      type: object
      properties:
        block:
          oneOf:
          - type: integer
          - type: string
        timer:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - block
      - timer
    ChangePointsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/ChangePoints'
      required:
      - next
      - previous
      - results
    ChangePointsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ChangePointsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CircuitFailures:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        circuit:
          type: integer
        kind:
          enum:
          - los
          - nrb
          - arb
          type: string
          x-spec-enum-id: c979ff661365f0da
        declared:
          type: string
          format: date-time
        ended:
          type: string
          format: date-time
          nullable: true
        event:
          type: integer
          nullable: true
        policy:
          type: integer
          nullable: true
        note:
          type: string
        status:
          type: string
          readOnly: true
          nullable: true
        restriction:
          type: string
          readOnly: true
          nullable: true
        authority:
          type: boolean
          readOnly: true
          nullable: true
        buffers:
          type: array
          items: {}
          readOnly: true
          nullable: true
        allowed_steps:
          readOnly: true
          nullable: true
        steps:
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - allowed_steps
      - authority
      - buffers
      - circuit
      - declared
      - id
      - kind
      - line
      - restriction
      - retired
      - status
      - steps
      - url
      - version
    CircuitFailuresAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CircuitFailuresDeclareInput:
      type: object
      properties:
        circuit:
          oneOf:
          - type: integer
          - type: string
        kind:
          enum:
          - los
          - nrb
          - arb
          type: string
          x-spec-enum-id: a31382497bcc5999
        at:
          type: string
          description: Blank means now.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - circuit
      - kind
    CircuitFailuresPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CircuitFailures'
      required:
      - next
      - previous
      - results
    CircuitFailuresStepInput:
      type: object
      properties:
        step:
          enum:
          - grant
          - cancel
          - unequipped
          - equipped
          - sweep
          - vacant
          - occupied
          - relapse
          - reset
          type: string
          x-spec-enum-id: 8f2af86be8e07d94
        at:
          type: string
          description: Blank means now.
        note:
          type: string
          description: Such as the train, or the dispatcher.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - step
    CircuitFailuresWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    Circuits:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
        code:
          type: string
          maxLength: 100
        name:
          type: string
          title: Description
          maxLength: 200
        location:
          type: integer
          nullable: true
        track:
          type: string
          maxLength: 30
        marker:
          title: Chain marker
          description: 'Hundreds of feet, then feet: 311+25.'
          oneOf:
          - type: string
            pattern: ^-?[0-9]+\+[0-9]{2}(\.[0-9]+)?$
            maxLength: 20
          - type: string
            maxLength: 0
        length_ft:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Length (ft)
        carrier_hz:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Carrier (Hz)
        fleet:
          type: integer
          nullable: true
        dot_number:
          title: DOT inventory number
          oneOf:
          - type: string
            pattern: ^[0-9]{6}[A-Z]$
            maxLength: 7
          - type: string
            maxLength: 0
        external_id:
          type: string
          title: Id elsewhere
          description: What loggers or another system call it.
          maxLength: 100
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        mix:
          type: string
          readOnly: true
          nullable: true
        equipment:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - code
      - equipment
      - id
      - kind
      - line
      - mix
      - retired
      - url
      - version
    CircuitsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CircuitsChangeSettingInput:
      type: object
      properties:
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
          description: in_service takes yes or no.
        at:
          type: string
          description: Blank means now.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
      - value
    CircuitsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        location:
          oneOf:
          - type: integer
          - type: string
        track:
          type: string
        marker:
          type: string
          description: 'Hundreds of feet, then feet: 311+25.'
        length_ft:
          type: number
          format: double
        carrier_hz:
          type: number
          format: double
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    CircuitsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Circuits'
      required:
      - next
      - previous
      - results
    CircuitsReplaceInput:
      type: object
      properties:
        slot:
          enum:
          - tx_bond
          - rx_bond
          - tx_module
          - rx_module
          type: string
          x-spec-enum-id: 4f73d1245b0aa1f5
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        model:
          type: string
        serial:
          type: string
        leave_empty:
          type: boolean
        at:
          type: string
          description: Blank means now.
        shared_with:
          oneOf:
          - type: integer
          - type: string
          description: Needed only where the register does not yet know that the bond
            is shared.
        shared_slot:
          enum:
          - tx_bond
          - rx_bond
          type: string
          x-spec-enum-id: 7cb6294fc7fd0c74
        store:
          oneOf:
          - type: integer
          - type: string
        scrap:
          type: boolean
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - slot
    CircuitsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CircuitsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Claims:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        system:
          type: integer
        requirement:
          type: integer
        claim:
          enum:
          - met
          - partial
          - not met
          - not applicable
          type: string
          x-spec-enum-id: 531d851cc6b2f6c7
        means:
          type: string
          description: How the system does it, or why it need not.
        analyses:
          type: array
          items:
            type: string
            maxLength: 20
        procedures:
          type: array
          items:
            type: string
            maxLength: 30
          title: Tests
        findings:
          type: array
          items:
            type: integer
          description: The checks whose evidence supports the claim.
        documents:
          type: array
          items:
            type: integer
        hazards:
          type: array
          items:
            type: integer
          description: Their findings count as the claim's.
        status:
          type: string
          readOnly: true
          nullable: true
        stated:
          type: string
          readOnly: true
          nullable: true
        reason:
          type: string
          readOnly: true
          nullable: true
        text:
          type: string
          readOnly: true
          nullable: true
        evidence:
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - claim
      - evidence
      - id
      - reason
      - requirement
      - retired
      - stated
      - status
      - system
      - text
      - url
      - version
    ClaimsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    ClaimsCommentInput:
      type: object
      properties:
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - text
    ClaimsExemptInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    ClaimsInput:
      type: object
      properties:
        system:
          oneOf:
          - type: integer
          - type: string
        requirement:
          oneOf:
          - type: integer
          - type: string
        claim:
          enum:
          - met
          - partial
          - not met
          - not applicable
          type: string
          x-spec-enum-id: 67a608f5c8ee3c5d
        means:
          type: string
          description: How the system does it, or why it need not.
        analyses:
          type: array
          items:
            enum:
            - braking
            - brake-tests
            - recorder
            - curves
            - change-points
            - schedule
            type: string
            x-spec-enum-id: d55c418f4e38b603
          description: The line's latest run of each must pass and be current.
        procedures:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Every asset on the line that needs one must have a pass that
            is in date.
        documents:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        hazards:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Their findings count as the claim's.
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: The checks whose evidence supports the claim.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - claim
      - requirement
      - system
    ClaimsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Claims'
      required:
      - next
      - previous
      - results
    ClaimsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ClaimsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Column:
      type: object
      properties:
        name:
          type: string
        mandatory:
          type: boolean
        expects:
          type: string
      required:
      - expects
      - mandatory
      - name
    Comments:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        author:
          type: integer
        text:
          type: string
          title: Comment
        at:
          type: string
          format: date-time
          title: Written
        'on':
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - author
      - id
      - 'on'
      - retired
      - text
      - url
      - version
    CommentsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Comments'
      required:
      - next
      - previous
      - results
    ComparedSetting:
      type: object
      properties:
        name:
          type: string
        value:
          type: string
          nullable: true
        specified:
          type: number
          format: double
          nullable: true
        status:
          type: string
      required:
      - name
      - specified
      - status
      - value
    Completions:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        bulletin:
          type: integer
        circuit:
          type: integer
        user:
          type: integer
          nullable: true
          title: Done by
        at:
          type: string
          format: date-time
          title: Done
        note:
          type: string
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - bulletin
      - circuit
      - id
      - retired
      - url
      - version
    CompletionsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Completions'
      required:
      - next
      - previous
      - results
    CompletionsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CompletionsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Concern:
      type: object
      properties:
        circuit:
          type: integer
        code:
          type: string
        line:
          type: string
        slots:
          type: array
          items:
            type: string
        status:
          type: string
      required:
      - circuit
      - code
      - line
      - slots
      - status
    Confirmation:
      type: object
      properties:
        preview:
          type: string
          description: The token in the preview's outcome.
          maxLength: 64
      required:
      - preview
    Controls:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        stated_status:
          type: string
          readOnly: true
          title: Status in the file that it came from
        hazard:
          type: integer
        title:
          type: string
          title: Control
          maxLength: 300
        precedence:
          enum:
          - 1
          - 2
          - 3
          - 4
          - 5
          type: integer
          x-spec-enum-id: ce596611aa0bae95
          minimum: 0
          maximum: 32767
        against:
          type: string
          title: Acts against
          description: One of the hazard's causes or effects. Blank means every cause.
          maxLength: 300
        applicability:
          type: string
          description: The hardware or software version that carries it.
          maxLength: 300
        owner:
          type: string
          maxLength: 150
        due:
          type: string
          format: date
          nullable: true
        method:
          type: string
          title: Verification method
          description: The test, analysis or inspection that will show that it works.
          maxLength: 300
        severity:
          type: string
          title: Severity once verified
          maxLength: 8
        probability:
          type: string
          title: Probability once verified
          maxLength: 8
        set_aside:
          type: boolean
          title: Considered, and not selected
        verified_at:
          type: string
          format: date-time
          nullable: true
          title: Verified
        status:
          type: string
          readOnly: true
          nullable: true
        gives:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - gives
      - hazard
      - id
      - precedence
      - retired
      - stated_status
      - status
      - title
      - url
      - version
    ControlsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    ControlsCommentInput:
      type: object
      properties:
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - text
    ControlsInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        precedence:
          enum:
          - '1'
          - '2'
          - '3'
          - '4'
          - '5'
          type: string
          x-spec-enum-id: c674acdb2e44e5e6
        against:
          type: string
          description: One of the hazard's causes or effects. Blank means every cause.
        owner:
          type: string
        due:
          type: string
          format: date
        method:
          type: string
          description: The test, analysis or inspection that will show that it works.
        severity:
          type: string
        probability:
          type: string
        applicability:
          type: string
          description: The hardware or software version that carries it.
        set_aside:
          type: boolean
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - hazard
      - precedence
      - title
    ControlsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Controls'
      required:
      - next
      - previous
      - results
    ControlsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ControlsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ControlsVerifyInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    ControlsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CorrectiveActions:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        recommendation:
          type: integer
        title:
          type: string
          title: Action
          maxLength: 300
        responsible:
          type: string
          maxLength: 150
        due:
          type: string
          format: date
          nullable: true
        done_on:
          type: string
          format: date
          nullable: true
        note:
          type: string
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - recommendation
      - retired
      - status
      - title
      - url
      - version
    CorrectiveActionsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CorrectiveActionsInput:
      type: object
      properties:
        recommendation:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        responsible:
          type: string
        due:
          type: string
          format: date
        done_on:
          type: string
          format: date
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - recommendation
      - title
    CorrectiveActionsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CorrectiveActions'
      required:
      - next
      - previous
      - results
    CorrectiveActionsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CorrectiveActionsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Crews:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        name:
          type: string
          maxLength: 100
        locations:
          type: array
          items:
            type: integer
        url:
          type: string
          readOnly: true
      required:
      - id
      - locations
      - name
      - retired
      - url
      - version
    CrewsInput:
      type: object
      properties:
        name:
          type: string
        locations:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - locations
      - name
    CrewsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Crews'
      required:
      - next
      - previous
      - results
    CrewsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CrewsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CurveCodes:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        curve:
          type: integer
        direction:
          type: string
          description: Such as eastbound, or both.
          maxLength: 30
        cab_code:
          type: integer
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - cab_code
      - curve
      - id
      - retired
      - url
      - version
    CurveCodesInput:
      type: object
      properties:
        curve:
          oneOf:
          - type: integer
          - type: string
        direction:
          type: string
          description: Such as eastbound, or both.
        cab_code:
          oneOf:
          - type: integer
          - type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - cab_code
      - curve
    CurveCodesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/CurveCodes'
      required:
      - next
      - previous
      - results
    CurveCodesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CurveCodesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Curves:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code:
          type: string
          maxLength: 100
        degrees:
          type: number
          format: double
          maximum: 90
          nullable: true
          title: Curvature (degrees)
        elevation_in:
          type: number
          format: double
          maximum: 12
          minimum: -12
          nullable: true
          title: Elevation (in)
        cant_deficiency_in:
          type: number
          format: double
          maximum: 12
          minimum: 0
          nullable: true
          title: Cant deficiency (in)
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - line
      - retired
      - url
      - version
    CurvesAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    CurvesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        degrees:
          type: number
          format: double
        elevation_in:
          type: number
          format: double
        cant_deficiency_in:
          type: number
          format: double
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    CurvesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Curves'
      required:
      - next
      - previous
      - results
    CurvesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    CurvesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    DataFiles:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        fleet:
          type: integer
        service:
          enum:
          - braking
          - brake-tests
          - recorder
          - curves
          - change-points
          - schedule
          type: string
          x-spec-enum-id: 5df991914a2c792b
          readOnly: true
        name:
          type: string
          readOnly: true
        sha256:
          type: string
          readOnly: true
          title: SHA-256
        ends_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          title: Last sample
        url:
          type: string
          readOnly: true
      required:
      - ends_at
      - fleet
      - id
      - name
      - retired
      - service
      - sha256
      - url
      - version
    DataFilesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/DataFiles'
      required:
      - next
      - previous
      - results
    DataFilesUploadInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        service:
          enum:
          - brake-tests
          - recorder
          type: string
          x-spec-enum-id: 639f46c4fdef6f3a
        file:
          type: string
          format: binary
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
      - fleet
      - service
    DataFilesWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    Decisions:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        hazard:
          type: integer
        outcome:
          enum:
          - closed
          - accepted
          - reopened
          type: string
          x-spec-enum-id: fc7a1819b8641513
        evidence:
          type: integer
        authority:
          type: string
          description: The signer's title and organization.
          maxLength: 300
        concurrence:
          type: string
          description: 'Who concurred for those exposed to the risk: title, organization
            and date.'
          maxLength: 300
        document:
          type: string
          description: Where the signed paper is kept, if there is one.
          maxLength: 300
        summary:
          type: string
          readOnly: true
          nullable: true
        at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - at
      - evidence
      - hazard
      - id
      - outcome
      - retired
      - summary
      - url
      - version
    DecisionsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Decisions'
      required:
      - next
      - previous
      - results
    Deferrals:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        procedure:
          type: string
          maxLength: 30
        due:
          type: string
          format: date
        until:
          type: string
          format: date
        url:
          type: string
          readOnly: true
      required:
      - asset
      - due
      - id
      - procedure
      - retired
      - until
      - url
      - version
    DeferralsDeferInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        procedure:
          type: string
        until:
          type: string
          format: date
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - asset
      - password
      - procedure
      - until
      - why
    DeferralsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Deferrals'
      required:
      - next
      - previous
      - results
    DeliveriesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
      required:
      - next
      - previous
      - results
    Delivery:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        message_id:
          type: string
          format: uuid
          description: The webhook-id header.
        event:
          type: string
          maxLength: 80
        records:
          type: array
          items:
            type: integer
            maximum: 9223372036854775807
            minimum: -9223372036854775808
            format: int64
        happened_at:
          type: string
          format: date-time
        state:
          enum:
          - pending
          - delivered
          - failed
          type: string
          x-spec-enum-id: 99733768b07b9048
        next_at:
          type: string
          format: date-time
          nullable: true
          description: Empty once it has ended.
        attempts:
          type: array
          items:
            $ref: '#/components/schemas/Attempt'
        body:
          type: string
          description: Written at the first attempt, and the same ever after.
      required:
      - attempts
      - event
      - id
    DesignRates:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        fleet:
          type: integer
        rate_mphps:
          type: number
          format: double
          maximum: 8
          minimum: 0.1
          title: Rate (mph/s)
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - fleet
      - id
      - rate_mphps
      - retired
      - url
      - version
    DesignRatesInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        rate_mphps:
          type: number
          format: double
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - fleet
      - rate_mphps
    DesignRatesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/DesignRates'
      required:
      - next
      - previous
      - results
    DesignRatesWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    Difference:
      type: object
      properties:
        field:
          type: string
        before:
          type: string
        after:
          type: string
      required:
      - after
      - before
      - field
    Documents:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        stated_status:
          type: string
          readOnly: true
          title: Status in the file that it came from
        line:
          type: integer
        code:
          type: string
          title: Document
          maxLength: 60
        title:
          type: string
          maxLength: 300
        reference:
          type: string
          title: Kept at
          description: Or attach its file.
          maxLength: 300
        issued_on:
          type: string
          format: date
          nullable: true
        expires_on:
          type: string
          format: date
          description: It counts through this day.
        approved_at:
          type: string
          format: date-time
          nullable: true
          title: Approved
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - code
      - expires_on
      - id
      - line
      - retired
      - stated_status
      - status
      - title
      - url
      - version
    DocumentsApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    DocumentsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    DocumentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        reference:
          type: string
          description: Or attach its file.
        issued_on:
          type: string
          format: date
        expires_on:
          type: string
          format: date
          description: It counts through this day.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - expires_on
      - line
      - title
    DocumentsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Documents'
      required:
      - next
      - previous
      - results
    DocumentsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    DossierSchedules:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - line
          - tests
          - coverage
          type: string
          x-spec-enum-id: 216175a253d36372
        wait_days:
          type: integer
          maximum: 60
          minimum: 0
          title: Days to wait
          description: After the quarter ends, so that tests which are entered late
            still count.
        full:
          type: boolean
          title: List every record
        paper:
          enum:
          - letter
          - a4
          type: string
          x-spec-enum-id: acd11ce04a683ba2
        made_at:
          type: string
          format: date-time
          readOnly: true
          title: Scheduled
        last_quarter:
          type: string
          format: date
          readOnly: true
          nullable: true
          title: Last quarter written
        next_writing:
          type: string
          format: date
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - last_quarter
      - line
      - made_at
      - next_writing
      - retired
      - url
      - version
    DossierSchedulesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        kind:
          enum:
          - line
          - tests
          - coverage
          type: string
          x-spec-enum-id: 73ef53b55538e36e
        wait_days:
          type: integer
          description: After the quarter ends, so that tests which are entered late
            still count.
        full:
          type: boolean
        paper:
          enum:
          - letter
          - a4
          type: string
          x-spec-enum-id: 3694708757bfeb18
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
    DossierSchedulesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/DossierSchedules'
      required:
      - next
      - previous
      - results
    DossierSchedulesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    DossierSchedulesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Dossiers:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - line
          - hazard
          - asset
          - tests
          - coverage
          type: string
          x-spec-enum-id: ebb13666192d50ff
        hazard:
          type: integer
          nullable: true
        asset:
          type: integer
          nullable: true
        location:
          type: integer
          nullable: true
        since:
          type: string
          format: date
          nullable: true
          title: Period from
        until:
          type: string
          format: date
          nullable: true
          title: Period to
        as_of:
          type: string
          format: date
          nullable: true
        known_at:
          type: string
          format: date-time
          nullable: true
          title: As recorded at
        sections:
          type: array
          items:
            type: string
            maxLength: 20
          title: Chosen sections
        full:
          type: boolean
          title: Lists every record
        paper:
          enum:
          - letter
          - a4
          type: string
          x-spec-enum-id: acd11ce04a683ba2
        draft:
          type: integer
          nullable: true
          title: Issued from
        written_at:
          type: string
          format: date-time
          title: Written
        reference:
          type: string
          description: As printed on each page.
          maxLength: 80
        sha256:
          type: string
          title: SHA-256
          maxLength: 64
        status:
          type: string
          readOnly: true
          nullable: true
        about:
          type: string
          readOnly: true
          nullable: true
        issued_as:
          type: integer
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - about
      - id
      - issued_as
      - line
      - retired
      - sha256
      - status
      - url
      - version
    DossiersIssueInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    DossiersPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Dossiers'
      required:
      - next
      - previous
      - results
    DossiersWriteInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        kind:
          enum:
          - line
          - hazard
          - asset
          - tests
          - coverage
          type: string
          x-spec-enum-id: 602d233c27d04482
        hazard:
          oneOf:
          - type: integer
          - type: string
          description: For a dossier of one hazard.
        asset:
          oneOf:
          - type: integer
          - type: string
          description: For a dossier of one asset, or its test records alone.
        location:
          oneOf:
          - type: integer
          - type: string
          description: For one room's test records.
        since:
          type: string
          format: date
          description: For tests and logs. Blank means a year; for one asset or with
            every record, all time.
        until:
          type: string
          format: date
          description: Blank means the day that it shows.
        as_of:
          type: string
          format: date
          description: The end of that day, as recorded then. Blank means now.
        known_at:
          type: string
          description: Alone, the very moment to show. With “As of”, the last moment
            whose entries count.
        sections:
          type: array
          items:
            enum:
            - summary
            - changes
            - equipment
            - hazards
            - findings
            - sheets
            - occupancy
            - tests
            - punctuality
            - mix
            - coverage
            - recommendations
            - limits
            - records
            type: string
            x-spec-enum-id: 95342b1ca0a63614
          description: Tick none for all that the kind has. The summary and the missing
            data are always printed.
        full:
          type: boolean
          description: Cuts no table short, and adds every test.
        paper:
          enum:
          - letter
          - a4
          type: string
          x-spec-enum-id: 3694708757bfeb18
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
    Due:
      type: object
      properties:
        asset:
          type: integer
        code:
          type: string
        procedure:
          type: string
        last_passed:
          type: string
          format: date
          nullable: true
        due:
          type: string
          format: date
          nullable: true
        deferred_until:
          type: string
          format: date
          nullable: true
        status:
          type: string
        reason:
          type: string
        next_test:
          type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - asset
      - code
      - deferred_until
      - due
      - last_passed
      - next_test
      - procedure
      - reason
      - status
      - warnings
    DuePage:
      type: object
      properties:
        count:
          type: integer
        results:
          type: array
          items:
            $ref: '#/components/schemas/Due'
      required:
      - count
      - results
    Effect:
      type: object
      properties:
        name:
          type: string
        before:
          type: string
        after:
          type: string
      required:
      - after
      - before
      - name
    Entry:
      type: object
      properties:
        revision:
          type: integer
        at:
          type: string
          format: date-time
        who:
          type: string
        why:
          type: string
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
      required:
      - at
      - revision
      - steps
      - who
      - why
    Evidence:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        method:
          type: string
          maxLength: 60
        method_version:
          type: integer
          maximum: 2147483647
          minimum: 0
        summary:
          type: string
        details: {}
        files:
          description: The SHA-256 of each file read, by name.
        at:
          type: string
          format: date-time
          title: Checked
        expires_at:
          type: string
          format: date-time
          nullable: true
          title: Expires
        verdict:
          type: string
          readOnly: true
          nullable: true
        state:
          type: string
          readOnly: true
          nullable: true
        source:
          type: integer
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - method
      - method_version
      - retired
      - source
      - state
      - summary
      - url
      - verdict
      - version
    EvidencePage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Evidence'
      required:
      - next
      - previous
      - results
    FaultPeriod:
      type: object
      properties:
        start:
          type: string
          format: date-time
          nullable: true
        end:
          type: string
          format: date-time
          nullable: true
        configuration:
          type: string
        power_pct:
          type: number
          format: double
          nullable: true
        passages:
          type: integer
        lost:
          type: integer
        arb:
          type: integer
        faults_per_1000:
          type: number
          format: double
          nullable: true
      required:
      - arb
      - configuration
      - end
      - faults_per_1000
      - lost
      - passages
      - power_pct
      - start
    Filters:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        user:
          type: integer
        name:
          type: string
          maxLength: 60
        listing:
          type: string
          title: List
          maxLength: 60
        query:
          type: string
          title: Filter
          description: What follows ? in the list's address.
          maxLength: 2000
        shared:
          type: boolean
          title: Offer it to everyone
        opens:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - listing
      - name
      - opens
      - query
      - retired
      - url
      - user
      - version
    FiltersInput:
      type: object
      properties:
        name:
          type: string
        shared:
          type: boolean
        listing:
          type: string
        query:
          type: string
          description: What follows ? in the list's address.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - listing
      - name
      - query
    FiltersPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Filters'
      required:
      - next
      - previous
      - results
    FiltersRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    FiltersRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Findings:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        rule:
          type: string
          maxLength: 60
        subject:
          type: string
        asset:
          type: integer
          nullable: true
        evidence:
          type: integer
        status:
          type: string
          readOnly: true
          nullable: true
        check:
          type: string
          readOnly: true
          nullable: true
        summary:
          type: string
          readOnly: true
          nullable: true
        told:
          type: string
          readOnly: true
          nullable: true
        about:
          type: integer
          readOnly: true
          nullable: true
        linked_hazards:
          type: array
          items: {}
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - about
      - check
      - evidence
      - id
      - line
      - linked_hazards
      - retired
      - rule
      - status
      - subject
      - summary
      - told
      - url
      - version
    FindingsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    FindingsCommentInput:
      type: object
      properties:
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - text
    FindingsDismissBulkInput:
      type: object
      properties:
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - password
      - rows
      - why
    FindingsDismissInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    FindingsLinkBulkInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        why:
          type: string
          description: Kept in the history.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - hazard
      - rows
    FindingsLinkInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - hazard
    FindingsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Findings'
      required:
      - next
      - previous
      - results
    FindingsRaiseBulkInput:
      type: object
      properties:
        why:
          type: string
          description: Kept in the history.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - rows
    FindingsRaiseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Fleets:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
        code:
          type: string
          maxLength: 100
        name:
          type: string
          title: Description
          maxLength: 200
        location:
          type: integer
          nullable: true
        track:
          type: string
          maxLength: 30
        marker:
          title: Chain marker
          description: 'Hundreds of feet, then feet: 311+25.'
          oneOf:
          - type: string
            pattern: ^-?[0-9]+\+[0-9]{2}(\.[0-9]+)?$
            maxLength: 20
          - type: string
            maxLength: 0
        length_ft:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Length (ft)
        carrier_hz:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Carrier (Hz)
        fleet:
          type: integer
          nullable: true
        dot_number:
          title: DOT inventory number
          oneOf:
          - type: string
            pattern: ^[0-9]{6}[A-Z]$
            maxLength: 7
          - type: string
            maxLength: 0
        external_id:
          type: string
          title: Id elsewhere
          description: What loggers or another system call it.
          maxLength: 100
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - kind
      - line
      - retired
      - url
      - version
    FleetsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    FleetsChangeSettingInput:
      type: object
      properties:
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
          description: in_service takes yes or no.
        at:
          type: string
          description: Blank means now.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
      - value
    FleetsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    FleetsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Fleets'
      required:
      - next
      - previous
      - results
    FleetsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    FleetsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Found:
      type: object
      properties:
        kind:
          type: string
        id:
          type: integer
        name:
          type: string
      required:
      - id
      - kind
      - name
    Gap:
      type: object
      properties:
        asset:
          type: integer
        code:
          type: string
        procedure:
          type: string
        due:
          type: string
          format: date
        met:
          type: string
          format: date
          nullable: true
        days_late:
          type: integer
      required:
      - asset
      - code
      - days_late
      - due
      - met
      - procedure
    Hazards:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        stated_status:
          type: string
          readOnly: true
          title: Status in the file that it came from
        line:
          type: integer
        code:
          type: string
          title: Hazard
          maxLength: 40
        title:
          type: string
          maxLength: 300
        category:
          type: string
          description: Such as LOS, NRB, ARB or timer extension.
          maxLength: 80
        description:
          type: string
        system:
          type: string
          description: Such as train detection.
          maxLength: 300
        subsystem:
          type: string
          maxLength: 300
        applicability:
          type: string
          description: The hardware and software versions that it concerns.
          maxLength: 300
        mode:
          type: string
          title: System mode
          description: When it can arise, such as revenue service or degraded working.
          maxLength: 300
        requirements:
          type: string
          title: Requirement references
          description: The specifications and rules that bear on it.
          maxLength: 300
        causes:
          type: string
          description: One on each line.
        effects:
          type: string
          description: One on each line.
        mishap:
          type: string
          description: The accident that it could lead to.
          maxLength: 300
        matrix:
          type: integer
          readOnly: true
          nullable: true
        severity:
          type: string
          title: Initial severity
          maxLength: 8
        probability:
          type: string
          title: Initial probability
          maxLength: 8
        target_severity:
          type: string
          maxLength: 8
        target_probability:
          type: string
          maxLength: 8
        event_risk:
          type: string
          description: 'The risk during each test or special move, such as “Cutover
            night: 1D”.'
          maxLength: 300
        threshold:
          type: integer
          maximum: 2147483647
          minimum: 0
          nullable: true
          description: How many occurrences are tolerated. Blank means none.
        owner:
          type: string
          description: Who answers for it. A user name or full name gets its notices.
          maxLength: 150
        organization:
          type: string
          title: Owner's organization
          maxLength: 300
        hazardous_materials:
          type: string
          maxLength: 300
        reported_on:
          type: string
          format: date
          nullable: true
          description: Blank means the day that it was logged.
        confidential:
          type: boolean
          readOnly: true
          title: Reported confidentially
        source:
          type: string
          description: Where the facts and the rating come from.
        assets:
          type: array
          items:
            type: integer
        findings:
          type: array
          items:
            type: integer
        risk:
          type: string
          readOnly: true
          nullable: true
        rating:
          type: string
          readOnly: true
          nullable: true
        initial_risk:
          type: string
          readOnly: true
          nullable: true
        target_risk:
          type: string
          readOnly: true
          nullable: true
        rated_on:
          type: string
          readOnly: true
          nullable: true
        to_confirm:
          type: string
          readOnly: true
          nullable: true
        status:
          type: string
          readOnly: true
          nullable: true
        open_findings:
          type: integer
          readOnly: true
          nullable: true
        since:
          type: string
          format: date
          readOnly: true
          nullable: true
        age_days:
          type: integer
          readOnly: true
          nullable: true
        reporter:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - age_days
      - code
      - confidential
      - id
      - initial_risk
      - line
      - matrix
      - open_findings
      - rated_on
      - rating
      - reporter
      - retired
      - risk
      - since
      - stated_status
      - status
      - target_risk
      - title
      - to_confirm
      - url
      - version
    HazardsAcceptInput:
      type: object
      properties:
        review_on:
          type: string
          format: date
          description: The acceptance ends after this day.
        authority:
          type: string
        concurrence:
          type: string
          description: Who agreed on behalf of those exposed, and when. MIL-STD-882E
            asks for this at Serious and High risk.
        document:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - review_on
      - why
    HazardsAssignBulkInput:
      type: object
      properties:
        owner:
          type: string
          description: A user name or full name gets the hazard's notices.
        why:
          type: string
          description: Kept in the history.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - owner
      - rows
    HazardsAssignInput:
      type: object
      properties:
        owner:
          type: string
          description: A user name or full name gets the hazard's notices.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - owner
    HazardsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    HazardsCloseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    HazardsCommentInput:
      type: object
      properties:
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - text
    HazardsConfirmBulkInput:
      type: object
      properties:
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - password
      - rows
      - why
    HazardsConfirmInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    HazardsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        category:
          type: string
          description: Such as LOS, NRB, ARB or timer extension.
        severity:
          type: string
        probability:
          type: string
        target_severity:
          type: string
        target_probability:
          type: string
        owner:
          type: string
          description: Who answers for it. A user name or full name gets its notices.
        organization:
          type: string
        description:
          type: string
        causes:
          type: string
          description: One on each line.
        effects:
          type: string
          description: One on each line.
        mishap:
          type: string
          description: The accident that it could lead to.
        threshold:
          type: integer
          description: How many occurrences are tolerated. Blank means none.
        assets:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        system:
          type: string
          description: Such as train detection.
        subsystem:
          type: string
        applicability:
          type: string
          description: The hardware and software versions that it concerns.
        mode:
          type: string
          description: When it can arise, such as revenue service or degraded working.
        requirements:
          type: string
          description: The specifications and rules that bear on it.
        event_risk:
          type: string
          description: 'The risk during each test or special move, such as “Cutover
            night: 1D”.'
        hazardous_materials:
          type: string
        reported_on:
          type: string
          format: date
          description: Blank means the day that it was logged.
        source:
          type: string
          description: Where the facts and the rating come from.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
      - title
    HazardsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Hazards'
      required:
      - next
      - previous
      - results
    HazardsReopenInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    HazardsReportInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        description:
          type: string
        asset:
          oneOf:
          - type: integer
          - type: string
        confidential:
          type: boolean
          description: Your name is not recorded with the report, and no reason is
            kept. Everyone can read your words, so leave out what would identify you.
            A later comment or file does carry your name.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
      - title
    HazardsRerateInput:
      type: object
      properties:
        severity:
          type: string
        probability:
          type: string
        target_severity:
          type: string
        target_probability:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - probability
      - severity
      - why
    ImportInput:
      type: object
      properties:
        date_order:
          enum:
          - mdy
          - dmy
          type: string
          x-spec-enum-id: 9a9bff0671ef585c
          description: For dates such as 03/04/2025 (--date-order).
        decimal:
          enum:
          - point
          - comma
          type: string
          x-spec-enum-id: cc35b426fc136a48
          description: For numbers such as 1,234 (--decimal).
        encoding:
          type: string
          description: Such as cp1251 (--encoding).
        sheet:
          type: string
          description: Its name or number (--sheet).
        file:
          type: string
          format: binary
          description: CSV, TSV, XLSX, XLS, ODS or JSON. Nothing is kept until you
            confirm.
        line:
          type: string
        why:
          type: string
          description: It goes into the history.
        dry_run:
          type: boolean
          description: true or false
        map:
          type: string
          description: FIELD=COLUMN. It may be repeated.
      required:
      - file
    InputsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Pin'
      required:
      - next
      - previous
      - results
    Installations:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        circuit:
          type: integer
        slot:
          enum:
          - tx_bond
          - rx_bond
          - tx_module
          - rx_module
          type: string
          x-spec-enum-id: 02ebe05c10d6c097
        unit:
          type: integer
        installed:
          type: string
          format: date-time
          nullable: true
          description: Blank means before records began.
        removed:
          type: string
          format: date-time
          nullable: true
          description: Blank means that it is still there.
        note:
          type: string
          maxLength: 300
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - circuit
      - id
      - retired
      - slot
      - unit
      - url
      - version
    InstallationsInput:
      type: object
      properties:
        circuit:
          oneOf:
          - type: integer
          - type: string
        slot:
          enum:
          - tx_bond
          - rx_bond
          - tx_module
          - rx_module
          type: string
          x-spec-enum-id: 4f73d1245b0aa1f5
        unit:
          oneOf:
          - type: integer
          - type: string
        installed:
          type: string
          description: Blank means before records began.
        removed:
          type: string
          description: Blank means that it is still there.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - circuit
      - slot
      - unit
    InstallationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Installations'
      required:
      - next
      - previous
      - results
    InstallationsRedateInput:
      type: object
      properties:
        at:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - at
      - why
    InstallationsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    InstallationsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    InstallationsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Instruments:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          maxLength: 60
        name:
          type: string
          title: Description
          maxLength: 200
        calibrated_until:
          type: string
          format: date
        url:
          type: string
          readOnly: true
      required:
      - calibrated_until
      - code
      - id
      - retired
      - url
      - version
    InstrumentsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    InstrumentsInput:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        calibrated_until:
          type: string
          format: date
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - calibrated_until
      - code
    InstrumentsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Instruments'
      required:
      - next
      - previous
      - results
    InstrumentsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    InstrumentsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Job:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        title:
          type: string
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: d4f089021d4adb6a
        percent:
          type: integer
          maximum: 32767
          minimum: 0
        message:
          type: string
          description: The step in hand, or the cause of a failure.
        result_url:
          type: string
      required:
      - id
      - title
    Kind:
      type: object
      properties:
        name:
          type: string
        title:
          type: string
        per_line:
          type: boolean
        importers:
          type: array
          items:
            type: string
        columns:
          type: array
          items:
            $ref: '#/components/schemas/Column'
        derived:
          type: array
          items:
            type: string
      required:
      - columns
      - derived
      - importers
      - name
      - per_line
      - title
    Letterheads:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        agency:
          type: string
          description: Exactly as the agency's lines name it.
          maxLength: 200
        address:
          type: string
          description: Printed under the name.
          maxLength: 300
        sha256:
          type: string
          readOnly: true
          title: Logo's SHA-256
        has_logo:
          type: boolean
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - agency
      - has_logo
      - id
      - retired
      - sha256
      - url
      - version
    LetterheadsInput:
      type: object
      properties:
        agency:
          type: string
          description: Exactly as the agency's lines name it.
        address:
          type: string
          description: Printed under the name.
        logo:
          type: string
          format: binary
          description: A PNG or JPEG, printed on the cover up to 18 mm high.
        remove_logo:
          type: boolean
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - agency
    LetterheadsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Letterheads'
      required:
      - next
      - previous
      - results
    LetterheadsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LetterheadsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Lines:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          maxLength: 30
        name:
          type: string
          maxLength: 200
        agency:
          type: string
          maxLength: 200
        regime:
          enum:
          - FRA
          - FTA
          - other
          type: string
          x-spec-enum-id: 041b3279f19ff80a
          description: Whose rules bind the line.
        time_zone:
          type: string
          description: Such as America/New_York.
          maxLength: 60
        origin:
          enum:
          - real
          - published
          - invented
          type: string
          x-spec-enum-id: 498d504a6c24762e
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - regime
      - retired
      - time_zone
      - url
      - version
    LinesAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    LinesInput:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        agency:
          type: string
        regime:
          enum:
          - FRA
          - FTA
          - other
          type: string
          x-spec-enum-id: de87232e9e1d989d
          description: Whose rules bind the line.
        time_zone:
          type: string
          description: Such as America/New_York.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - regime
      - time_zone
    LinesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Lines'
      required:
      - next
      - previous
      - results
    LinesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LinesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Links:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        circuit:
          type: integer
        side:
          enum:
          - left
          - right
          type: string
          x-spec-enum-id: 31d916348c0ebaf3
        neighbour:
          type: integer
        url:
          type: string
          readOnly: true
      required:
      - circuit
      - id
      - neighbour
      - retired
      - side
      - url
      - version
    LinksInput:
      type: object
      properties:
        circuit:
          oneOf:
          - type: integer
          - type: string
        side:
          enum:
          - left
          - right
          type: string
          x-spec-enum-id: 72912ca493034de1
        neighbour:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - circuit
      - neighbour
      - side
    LinksPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Links'
      required:
      - next
      - previous
      - results
    LinksRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LinksRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Locations:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code:
          type: string
          maxLength: 100
        name:
          type: string
          maxLength: 200
        kind:
          enum:
          - room
          - station
          - wayside
          - yard
          - store
          type: string
          x-spec-enum-id: 04990a4dba41a5cd
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - line
      - retired
      - url
      - version
    LocationsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    LocationsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        kind:
          enum:
          - room
          - station
          - wayside
          - yard
          - store
          type: string
          x-spec-enum-id: 91829260367973c8
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    LocationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Locations'
      required:
      - next
      - previous
      - results
    LocationsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LocationsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LogDays:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        day:
          type: string
          format: date
        territory:
          type: string
          maxLength: 100
        circuits:
          type: integer
          maximum: 2147483647
          minimum: 0
        passages:
          type: integer
          maximum: 2147483647
          minimum: 0
          title: Clean passages
        unjudged:
          title: Not judged
        files:
          title: SHA-256 of each log read
        thresholds: {}
        method_version:
          type: integer
          maximum: 2147483647
          minimum: 0
        gaps:
          type: integer
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - circuits
      - day
      - gaps
      - id
      - line
      - method_version
      - passages
      - retired
      - territory
      - url
      - version
    LogDaysPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/LogDays'
      required:
      - next
      - previous
      - results
    Loggers:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        mapping:
          type: string
          title: Columns
          description: Such as time=dt; circuit=asset.
          maxLength: 500
        occupied_word:
          type: string
          title: Word for occupied
          description: Needed for Up and Down, 1 and 0, true and false.
          maxLength: 40
        vacant_word:
          type: string
          title: Word for vacant
          description: Needed only if it is not the usual opposite.
          maxLength: 40
        suffix:
          type: string
          description: What follows a circuit's name in that of its relay. TR is known.
          maxLength: 20
        date_order:
          enum:
          - mdy
          - dmy
          - ''
          type: string
          x-spec-enum-id: e784eeaf77d6c4e3
        time_zone:
          type: string
          description: Of its clock, if that is not the line's.
          maxLength: 60
        line:
          type: integer
        code:
          type: string
          description: It also names the logger's watched folder.
          pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
          maxLength: 40
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - line
      - retired
      - url
      - version
    LoggersInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
          description: It also names the logger's watched folder.
        mapping:
          type: string
          description: Such as time=dt; circuit=asset.
        occupied_word:
          type: string
          description: Needed for Up and Down, 1 and 0, true and false.
        vacant_word:
          type: string
          description: Needed only if it is not the usual opposite.
        suffix:
          type: string
          description: What follows a circuit's name in that of its relay. TR is known.
        date_order:
          enum:
          - mdy
          - dmy
          type: string
          x-spec-enum-id: 9a9bff0671ef585c
        time_zone:
          type: string
          description: Of its clock, if that is not the line's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    LoggersPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Loggers'
      required:
      - next
      - previous
      - results
    LoggersRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    LoggersRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Manufacturers:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        name:
          type: string
          maxLength: 100
        also:
          type: array
          items: {}
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - also
      - id
      - name
      - retired
      - url
      - version
    ManufacturersInput:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
    ManufacturersMergeInput:
      type: object
      properties:
        into:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - into
      - why
    ManufacturersPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Manufacturers'
      required:
      - next
      - previous
      - results
    ManufacturersRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ManufacturersRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    MapStop:
      type: object
      properties:
        circuit:
          type: integer
        code:
          type: string
        track:
          type: string
        room:
          type: string
        length_ft:
          type: number
          format: double
          nullable: true
        joined:
          type: boolean
          description: Whether it follows on from the one before.
        status:
          type: string
      required:
      - circuit
      - code
      - joined
      - length_ft
      - room
      - status
      - track
    Matrices:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          title: Matrix
          maxLength: 60
        revision:
          type: integer
          maximum: 32767
          minimum: 0
        source:
          type: string
          description: The plan or standard that sets it.
        severities:
          type: string
          description: 'Worst first, one on each line: a code, then a name.'
        probabilities:
          type: string
          description: 'Likeliest first, one on each line: a code, then a name.'
        levels:
          type: string
          description: 'Worst first, each with who may accept it: “High: manager”
            or “Low: safety officer”.'
        cells:
          type: string
          description: A line for each probability, with a level for each severity.
            Paste it, or use commas.
        approved_at:
          type: string
          format: date-time
          nullable: true
          title: Approved
        status:
          type: string
          readOnly: true
          nullable: true
        lines:
          type: array
          items: {}
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - cells
      - code
      - id
      - levels
      - lines
      - probabilities
      - retired
      - severities
      - status
      - url
      - version
    MatricesAdoptInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - line
      - password
      - why
    MatricesApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    MatricesAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    MatricesInput:
      type: object
      properties:
        code:
          type: string
        severities:
          type: string
          description: 'Worst first, one on each line: a code, then a name.'
        probabilities:
          type: string
          description: 'Likeliest first, one on each line: a code, then a name.'
        levels:
          type: string
          description: 'Worst first, each with who may accept it: “High: manager”
            or “Low: safety officer”.'
        cells:
          type: string
          description: A line for each probability, with a level for each severity.
            Paste it, or use commas.
        source:
          type: string
          description: The plan or standard that sets it.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - cells
      - code
      - levels
      - probabilities
      - severities
    MatricesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Matrices'
      required:
      - next
      - previous
      - results
    MatricesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    MatricesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    MatricesReviseInput:
      type: object
      properties:
        code:
          type: string
          description: Blank makes the next revision of this one.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Me:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        username:
          type: string
          maxLength: 150
        name:
          type: string
          title: Full name
          maxLength: 150
        email:
          title: E-mail
          oneOf:
          - type: string
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        roles:
          type: array
          items:
            type: string
        expires_at:
          type: string
          format: date-time
          nullable: true
          title: Access ends
        uses_provider:
          type: boolean
      required:
      - id
      - roles
      - username
      - uses_provider
    MeasuredStops:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        fleet:
          type: integer
        name:
          type: string
          title: Stop
          maxLength: 100
        authorized_mph:
          type: number
          format: double
          maximum: 250
          minimum: 1
          title: Authorized speed (mph)
        entry_mph:
          type: number
          format: double
          maximum: 250
          minimum: 1
          nullable: true
          title: Entry speed (mph)
        grade_pct:
          type: number
          format: double
          maximum: 15
          minimum: -15
          title: Grade (%)
        distance_ft:
          type: number
          format: double
          maximum: 100000
          minimum: 1
          title: Distance (ft)
          description: From the code change to rest.
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - authorized_mph
      - distance_ft
      - fleet
      - id
      - name
      - retired
      - url
      - version
    MeasuredStopsInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        authorized_mph:
          type: number
          format: double
        entry_mph:
          type: number
          format: double
        grade_pct:
          type: number
          format: double
        distance_ft:
          type: number
          format: double
          description: From the code change to rest.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - authorized_mph
      - distance_ft
      - fleet
      - name
    MeasuredStopsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/MeasuredStops'
      required:
      - next
      - previous
      - results
    MeasuredStopsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    Measurements:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        procedure:
          type: integer
        name:
          type: string
          description: 'Its column: receiver_v.'
          pattern: ^[a-z][a-z0-9_]*$
          maxLength: 40
        title:
          type: string
          maxLength: 100
        numeric:
          type: boolean
          description: Otherwise it is a check that passes or fails.
        unit:
          type: string
          maxLength: 10
        optional:
          type: boolean
          description: It is judged where it is recorded, and a test may pass without
            it.
        whole:
          type: boolean
          title: Whole numbers only
        lowest_entry:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          title: Lowest possible
          description: Anything lower is refused as a slip. Blank means 0.
        highest_entry:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          title: Highest possible
          description: Anything higher is refused as a slip.
        least:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          title: At least
        above:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
        most:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          title: At most
        below:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
        percent_of:
          type: string
          description: Limits are a percentage of this one.
          maxLength: 40
        drift_pct:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          title: Drift from the baseline (%)
        steady:
          type: boolean
          title: A change from the baseline needs a note and a new adjustment
        only_when:
          description: 'It is required and judged only then: oscillation_type=4.'
          oneOf:
          - type: string
            pattern: ^[a-z][a-z0-9_]*=[0-9]+$
            maxLength: 60
          - type: string
            maxLength: 0
        watch_from:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
        watch_below:
          type: number
          format: double
          maximum: 1000000000000
          minimum: -1000000000000
          exclusiveMaximum: true
          exclusiveMinimum: true
          nullable: true
          description: A reading in this range passes, with the advice below.
        advice:
          type: string
          maxLength: 300
        watch_months:
          type: integer
          maximum: 4000
          minimum: 1
          nullable: true
          title: Months to the next test, while watched
        limits:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - limits
      - name
      - procedure
      - retired
      - title
      - url
      - version
    MeasurementsInput:
      type: object
      properties:
        procedure:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
          description: 'Its column: receiver_v.'
        title:
          type: string
        numeric:
          type: boolean
          description: Otherwise it is a check that passes or fails.
        unit:
          type: string
        optional:
          type: boolean
          description: It is judged where it is recorded, and a test may pass without
            it.
        whole:
          type: boolean
        lowest_entry:
          type: number
          format: double
          description: Anything lower is refused as a slip. Blank means 0.
        highest_entry:
          type: number
          format: double
          description: Anything higher is refused as a slip.
        least:
          type: number
          format: double
        above:
          type: number
          format: double
        most:
          type: number
          format: double
        below:
          type: number
          format: double
        percent_of:
          type: string
          description: Limits are a percentage of this one.
        drift_pct:
          type: number
          format: double
        steady:
          type: boolean
        only_when:
          type: string
          description: 'It is required and judged only then: oscillation_type=4.'
        watch_from:
          type: number
          format: double
        watch_below:
          type: number
          format: double
          description: A reading in this range passes, with the advice below.
        advice:
          type: string
        watch_months:
          type: integer
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
      - procedure
      - title
    MeasurementsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Measurements'
      required:
      - next
      - previous
      - results
    MeasurementsRemoveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Modifications:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        title:
          type: string
          maxLength: 200
        made_at:
          type: string
          format: date-time
          nullable: true
          title: Made
          description: Blank where it is not known.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - asset
      - id
      - retired
      - title
      - url
      - version
    ModificationsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    ModificationsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        made_at:
          type: string
          description: Blank where it is not known.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - asset
      - title
    ModificationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Modifications'
      required:
      - next
      - previous
      - results
    ModificationsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ModificationsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    NewToken:
      type: object
      properties:
        id:
          type: integer
        expires_at:
          type: string
          format: date-time
        token:
          type: string
          description: Given only this once.
      required:
      - expires_at
      - id
      - token
    Notice:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        at:
          type: string
          format: date-time
        text:
          type: string
        url:
          type: string
        read:
          type: boolean
      required:
      - id
      - text
    NoticesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - next
      - previous
      - results
    NoticesRead:
      type: object
      properties:
        marked:
          type: integer
      required:
      - marked
    Observations:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        title:
          type: string
          title: What was seen
          maxLength: 200
        start:
          type: string
          format: date-time
          nullable: true
          title: From
        end:
          type: string
          format: date-time
          nullable: true
          title: To
          description: With both dates, it is on the timeline.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - asset
      - id
      - retired
      - title
      - url
      - version
    ObservationsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    ObservationsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        start:
          type: string
        end:
          type: string
          description: With both dates, it is on the timeline.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - asset
      - title
    ObservationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Observations'
      required:
      - next
      - previous
      - results
    ObservationsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ObservationsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccupancyEvents:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        circuit:
          type: integer
        kind:
          enum:
          - los
          - nrb
          - arb
          type: string
          x-spec-enum-id: c979ff661365f0da
        start:
          type: string
          format: date-time
        end:
          type: string
          format: date-time
          nullable: true
        confidence:
          enum:
          - high
          - low
          type: string
          x-spec-enum-id: 342750708f283e87
        reason:
          type: string
        suspects:
          title: Also suspect
        trace: {}
        cause:
          enum:
          - oscillation
          - corrugation
          - contamination
          - adjustment
          - equipment
          - wiring
          - rail
          - ballast
          - vehicle
          - other
          - ''
          type: string
          x-spec-enum-id: 9ba966cdf5d0f8a7
        note:
          type: string
        status:
          type: string
          readOnly: true
          nullable: true
        duration_s:
          type: number
          format: double
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - circuit
      - confidence
      - duration_s
      - id
      - kind
      - line
      - reason
      - retired
      - start
      - status
      - url
      - version
    OccupancyEventsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    OccupancyEventsCauseBulkInput:
      type: object
      properties:
        cause:
          enum:
          - oscillation
          - corrugation
          - contamination
          - adjustment
          - equipment
          - wiring
          - rail
          - ballast
          - vehicle
          - other
          type: string
          x-spec-enum-id: 75aef5a19c5575ce
        note:
          type: string
        why:
          type: string
          description: Kept in the history.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - cause
      - rows
    OccupancyEventsCauseInput:
      type: object
      properties:
        cause:
          enum:
          - oscillation
          - corrugation
          - contamination
          - adjustment
          - equipment
          - wiring
          - rail
          - ballast
          - vehicle
          - other
          type: string
          x-spec-enum-id: 75aef5a19c5575ce
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - cause
    OccupancyEventsDeclareInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    OccupancyEventsDismissBulkInput:
      type: object
      properties:
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - password
      - rows
      - why
    OccupancyEventsDismissInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    OccupancyEventsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/OccupancyEvents'
      required:
      - next
      - previous
      - results
    OccupancyLogs:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        mapping:
          type: string
          title: Columns
          description: Such as time=dt; circuit=asset.
          maxLength: 500
        occupied_word:
          type: string
          title: Word for occupied
          description: Needed for Up and Down, 1 and 0, true and false.
          maxLength: 40
        vacant_word:
          type: string
          title: Word for vacant
          description: Needed only if it is not the usual opposite.
          maxLength: 40
        suffix:
          type: string
          description: What follows a circuit's name in that of its relay. TR is known.
          maxLength: 20
        date_order:
          enum:
          - mdy
          - dmy
          - ''
          type: string
          x-spec-enum-id: e784eeaf77d6c4e3
        time_zone:
          type: string
          description: Of its clock, if that is not the line's.
          maxLength: 60
        line:
          type: integer
        name:
          type: string
          maxLength: 255
        sha256:
          type: string
          title: SHA-256 of the file
          maxLength: 64
        parquet_sha256:
          type: string
          title: SHA-256 of its Parquet
          maxLength: 64
        positions_sha256:
          type: string
          title: SHA-256 of its position reports
          maxLength: 64
        rows:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        start:
          type: string
          format: date-time
          title: From
        end:
          type: string
          format: date-time
          title: To
        unknown:
          title: Unknown circuits
        warnings: {}
        unknown_count:
          type: integer
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - end
      - id
      - line
      - name
      - parquet_sha256
      - retired
      - rows
      - sha256
      - start
      - unknown_count
      - url
      - version
    OccupancyLogsAgainInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    OccupancyLogsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/OccupancyLogs'
      required:
      - next
      - previous
      - results
    OccupancyLogsUploadInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        file:
          type: string
          format: binary
          description: CSV, gzip, Parquet or a workbook.
        positions:
          type: string
          format: binary
          description: 'If trains report them: time, train, circuit.'
        logger:
          oneOf:
          - type: integer
          - type: string
          description: It fills in what is left blank below.
        mapping:
          type: string
          description: Such as time=dt; circuit=asset.
        occupied_word:
          type: string
          description: Needed for Up and Down, 1 and 0, true and false.
        vacant_word:
          type: string
          description: Needed only if it is not the usual opposite.
        suffix:
          type: string
          description: What follows a circuit's name in that of its relay. TR is known.
        date_order:
          enum:
          - mdy
          - dmy
          type: string
          x-spec-enum-id: 9a9bff0671ef585c
        time_zone:
          type: string
          description: Of its clock, if that is not the line's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
      - line
    OccupancyLogsWithdrawInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    OccupancyPolicies:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        clean_passages:
          type: integer
          maximum: 1000000
          minimum: 1
          title: Clean passages to close a finding
        arb_operation:
          enum:
          - forbidden
          - manual
          - automatic
          type: string
          x-spec-enum-id: 47ae5d412fdde7b1
          title: Protected operation over an ARB
        on_sight_mph:
          type: number
          format: double
          maximum: 150
          minimum: 1
          nullable: true
          title: Speed on sight (mph)
          description: With no protection. Blank leaves it to the rule book.
        arb_mph:
          type: number
          format: double
          maximum: 150
          minimum: 1
          nullable: true
          title: Protected speed over an ARB (mph)
          description: Blank is normal speed, for automatic operation only.
        needs_authority:
          type: boolean
          title: It needs a restricted authority
        whole_train:
          type: boolean
          title: Restrict the whole train, not just its front
        emergency_brake:
          type: boolean
          title: Enforce by emergency brake
        arb_latched:
          type: boolean
          title: An ARB is latched until reset
        nrb_latched:
          type: boolean
          title: An NRB is latched until reset
        reset_while_occupied:
          type: boolean
          title: Reset an NRB only while occupied
        reset_after_equipped:
          type: boolean
          title: Reset an NRB only after an equipped train
        drop_delay_s:
          type: number
          format: double
          title: Drop delay (s)
          description: How late a relay and its logger may show a train's arrival.
        pickup_delay_s:
          type: number
          format: double
          title: Pick-up delay (s)
          description: How late they may show that it has left.
        least_loss_s:
          type: number
          format: double
          title: Least loss (s)
          description: A shorter clear may be contact bounce, and is of low confidence.
        reversal_s:
          type: number
          format: double
          title: Quickest reversal (s)
          description: The least time in which a train can leave a circuit and come
            back.
        stuck_s:
          type: number
          format: double
          title: Stuck after (s)
          description: How long a circuit must stay occupied behind a train for high
            confidence.
        outage_s:
          type: number
          format: double
          title: Shortest outage (s)
          description: The shortest silence that may be a logger outage.
        silence_s:
          type: number
          format: double
          title: Long silence (s)
          description: A silence this long is reported as not judged.
        position_delay_s:
          type: number
          format: double
          title: Position delay (s)
          description: How far a train's position report may be from the logger's
            clock.
        longest_train_ft:
          type: number
          format: double
          title: Longest train (ft)
          description: No train covers the whole of a longer circuit.
        approved_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          title: Approved
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - approved_at
      - id
      - line
      - retired
      - status
      - url
      - version
    OccupancyPoliciesApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    OccupancyPoliciesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        clean_passages:
          type: integer
        arb_operation:
          enum:
          - forbidden
          - manual
          - automatic
          type: string
          x-spec-enum-id: 8040af22eca051d7
        on_sight_mph:
          type: number
          format: double
          description: With no protection. Blank leaves it to the rule book.
        arb_mph:
          type: number
          format: double
          description: Blank is normal speed, for automatic operation only.
        needs_authority:
          type: boolean
        whole_train:
          type: boolean
        emergency_brake:
          type: boolean
        arb_latched:
          type: boolean
        nrb_latched:
          type: boolean
        reset_while_occupied:
          type: boolean
        reset_after_equipped:
          type: boolean
        drop_delay_s:
          type: number
          format: double
          description: How late a relay and its logger may show a train's arrival.
        pickup_delay_s:
          type: number
          format: double
          description: How late they may show that it has left.
        least_loss_s:
          type: number
          format: double
          description: A shorter clear may be contact bounce, and is of low confidence.
        reversal_s:
          type: number
          format: double
          description: The least time in which a train can leave a circuit and come
            back.
        stuck_s:
          type: number
          format: double
          description: How long a circuit must stay occupied behind a train for high
            confidence.
        outage_s:
          type: number
          format: double
          description: The shortest silence that may be a logger outage.
        silence_s:
          type: number
          format: double
          description: A silence this long is reported as not judged.
        position_delay_s:
          type: number
          format: double
          description: How far a train's position report may be from the logger's
            clock.
        longest_train_ft:
          type: number
          format: double
          description: No train covers the whole of a longer circuit.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
    OccupancyPoliciesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/OccupancyPolicies'
      required:
      - next
      - previous
      - results
    OccupancyPoliciesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccupancyPoliciesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccupancyPoliciesReviseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Occurrences:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        hazard:
          type: integer
        description:
          type: string
          title: What happened
          maxLength: 300
        occurred_at:
          type: string
          format: date-time
          title: Occurred
        discovered_at:
          type: string
          format: date-time
          title: Discovered
          description: Reporting clocks start here.
        ptc:
          type: boolean
          title: In a PTC system
        signal_failure:
          type: boolean
          title: A false proceed or other hazardous signal failure
        accident:
          type: boolean
          title: An accident or notifiable event
          description: On an FTA line, one of those that 49 CFR 674.33 lists.
        retirement_asked:
          type: boolean
          readOnly: true
          title: Asked to be retired
        over_threshold:
          type: boolean
          readOnly: true
          nullable: true
        countdowns:
          type: string
          readOnly: true
          nullable: true
        deadlines:
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - countdowns
      - deadlines
      - description
      - discovered_at
      - hazard
      - id
      - occurred_at
      - over_threshold
      - retired
      - retirement_asked
      - url
      - version
    OccurrencesAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    OccurrencesConfirmInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    OccurrencesInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        description:
          type: string
        occurred_at:
          type: string
        discovered_at:
          type: string
          description: Reporting clocks start here.
        ptc:
          type: boolean
        signal_failure:
          type: boolean
        accident:
          type: boolean
          description: On an FTA line, one of those that 49 CFR 674.33 lists.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - description
      - discovered_at
      - hazard
      - occurred_at
    OccurrencesKeepInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccurrencesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Occurrences'
      required:
      - next
      - previous
      - results
    OccurrencesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccurrencesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    OccurrencesSentInput:
      type: object
      properties:
        citation:
          type: string
          description: Such as 233.7.
        sent_at:
          type: string
        recipient:
          type: string
        content:
          type: string
          description: Attach the form or letter to the occurrence.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - citation
      - recipient
      - sent_at
    PatchedAccountsInput:
      type: object
      properties:
        username:
          type: string
        name:
          type: string
        email:
          type: string
        roles:
          type: array
          items:
            enum:
            - maintainer
            - engineer
            - safety
            - manager
            - auditor
            - administrator
            type: string
            x-spec-enum-id: ff1c285bec619260
        expires_at:
          type: string
          description: In UTC. Blank means never, or for an auditor, in 90 days.
        first_password:
          type: string
          description: Leave it blank to e-mail a link instead, so that only its holder
            ever knows the password.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedAliasesInput:
      type: object
      properties:
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedAssessmentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        bond_makers:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        module_makers:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        basis:
          type: string
          description: The tests and analysis behind it, and any conditions.
        expires_at:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedAssignmentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        procedure:
          type: string
        asset:
          oneOf:
          - type: integer
          - type: string
          description: Blank means all of its kind.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedBlocksInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        train:
          type: string
          description: The circuit that the train enters.
        shunt:
          type: string
          description: The occupied circuit ahead.
        grade_pct:
          type: number
          format: double
          description: Negative is downhill.
        authorized_mph:
          type: number
          format: double
        length_ft:
          type: number
          format: double
        target_mph:
          type: number
          format: double
          description: 0 for a stop.
        grade_profile:
          type: string
          description: 'Replaces the grade: length_ft:grade_pct from the entry on,
            as in 400:-1.5; 600:0.5.'
        both_directions:
          type: boolean
          description: Check it in reverse too.
        fleet:
          oneOf:
          - type: integer
          - type: string
          description: Blank where every vehicle type uses the block.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedBrakingModelsInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        definition:
          type: string
          description: In TOML, with a [[speed]] table for each authorized speed.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedBulletinsInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        recall:
          type: boolean
          description: A recall is done only once the units are out.
        line:
          oneOf:
          - type: integer
          - type: string
          description: Blank for every line.
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        unit_kind:
          enum:
          - bond
          - module
          type: string
          x-spec-enum-id: 68613a219cbc52b6
          description: Blank for both.
        model:
          type: string
          description: Blank for every model.
        instructions:
          type: string
        issued_on:
          type: string
          format: date
        due_on:
          type: string
          format: date
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCabCodesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code_ppm:
          type: number
          format: double
        aspect:
          type: string
        passenger_mph:
          type: number
          format: double
          description: Blank means stop by the end of the block.
        freight_mph:
          type: number
          format: double
          description: Blank where it gives freight no speed.
        overspeed_mph:
          type: number
          format: double
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCantApprovalsInput:
      type: object
      properties:
        fleet:
          oneOf:
          - type: integer
          - type: string
        cant_deficiency_in:
          type: number
          format: double
        reference:
          type: string
          description: The letter or docket that grants it.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCarsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        fleet:
          oneOf:
          - type: integer
          - type: string
        location:
          oneOf:
          - type: integer
          - type: string
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCataloguesInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        source:
          type: string
          description: The rule or standard, with the date of its text.
        regime:
          enum:
          - FRA
          - FTA
          - other
          type: string
          x-spec-enum-id: de87232e9e1d989d
          description: On any other line it is a benchmark. Blank means that it binds
            all.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedChangePointsInput:
      type: object
      properties:
        block:
          oneOf:
          - type: integer
          - type: string
        timer:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCircuitsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        location:
          oneOf:
          - type: integer
          - type: string
        track:
          type: string
        marker:
          type: string
          description: 'Hundreds of feet, then feet: 311+25.'
        length_ft:
          type: number
          format: double
        carrier_hz:
          type: number
          format: double
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedClaimsInput:
      type: object
      properties:
        system:
          oneOf:
          - type: integer
          - type: string
        requirement:
          oneOf:
          - type: integer
          - type: string
        claim:
          enum:
          - met
          - partial
          - not met
          - not applicable
          type: string
          x-spec-enum-id: 67a608f5c8ee3c5d
        means:
          type: string
          description: How the system does it, or why it need not.
        analyses:
          type: array
          items:
            enum:
            - braking
            - brake-tests
            - recorder
            - curves
            - change-points
            - schedule
            type: string
            x-spec-enum-id: d55c418f4e38b603
          description: The line's latest run of each must pass and be current.
        procedures:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Every asset on the line that needs one must have a pass that
            is in date.
        documents:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        hazards:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Their findings count as the claim's.
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: The checks whose evidence supports the claim.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedControlsInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        precedence:
          enum:
          - '1'
          - '2'
          - '3'
          - '4'
          - '5'
          type: string
          x-spec-enum-id: c674acdb2e44e5e6
        against:
          type: string
          description: One of the hazard's causes or effects. Blank means every cause.
        owner:
          type: string
        due:
          type: string
          format: date
        method:
          type: string
          description: The test, analysis or inspection that will show that it works.
        severity:
          type: string
        probability:
          type: string
        applicability:
          type: string
          description: The hardware or software version that carries it.
        set_aside:
          type: boolean
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCorrectiveActionsInput:
      type: object
      properties:
        recommendation:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        responsible:
          type: string
        due:
          type: string
          format: date
        done_on:
          type: string
          format: date
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCrewsInput:
      type: object
      properties:
        name:
          type: string
        locations:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCurveCodesInput:
      type: object
      properties:
        curve:
          oneOf:
          - type: integer
          - type: string
        direction:
          type: string
          description: Such as eastbound, or both.
        cab_code:
          oneOf:
          - type: integer
          - type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedCurvesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        degrees:
          type: number
          format: double
        elevation_in:
          type: number
          format: double
        cant_deficiency_in:
          type: number
          format: double
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedDocumentsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        reference:
          type: string
          description: Or attach its file.
        issued_on:
          type: string
          format: date
        expires_on:
          type: string
          format: date
          description: It counts through this day.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedDossierSchedulesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        kind:
          enum:
          - line
          - tests
          - coverage
          type: string
          x-spec-enum-id: 73ef53b55538e36e
        wait_days:
          type: integer
          description: After the quarter ends, so that tests which are entered late
            still count.
        full:
          type: boolean
        paper:
          enum:
          - letter
          - a4
          type: string
          x-spec-enum-id: 3694708757bfeb18
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedFiltersInput:
      type: object
      properties:
        name:
          type: string
        shared:
          type: boolean
        listing:
          type: string
        query:
          type: string
          description: What follows ? in the list's address.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedFleetsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedHazardsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        category:
          type: string
          description: Such as LOS, NRB, ARB or timer extension.
        severity:
          type: string
        probability:
          type: string
        target_severity:
          type: string
        target_probability:
          type: string
        owner:
          type: string
          description: Who answers for it. A user name or full name gets its notices.
        organization:
          type: string
        description:
          type: string
        causes:
          type: string
          description: One on each line.
        effects:
          type: string
          description: One on each line.
        mishap:
          type: string
          description: The accident that it could lead to.
        threshold:
          type: integer
          description: How many occurrences are tolerated. Blank means none.
        assets:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        system:
          type: string
          description: Such as train detection.
        subsystem:
          type: string
        applicability:
          type: string
          description: The hardware and software versions that it concerns.
        mode:
          type: string
          description: When it can arise, such as revenue service or degraded working.
        requirements:
          type: string
          description: The specifications and rules that bear on it.
        event_risk:
          type: string
          description: 'The risk during each test or special move, such as “Cutover
            night: 1D”.'
        hazardous_materials:
          type: string
        reported_on:
          type: string
          format: date
          description: Blank means the day that it was logged.
        source:
          type: string
          description: Where the facts and the rating come from.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedInstallationsInput:
      type: object
      properties:
        circuit:
          oneOf:
          - type: integer
          - type: string
        slot:
          enum:
          - tx_bond
          - rx_bond
          - tx_module
          - rx_module
          type: string
          x-spec-enum-id: 4f73d1245b0aa1f5
        unit:
          oneOf:
          - type: integer
          - type: string
        installed:
          type: string
          description: Blank means before records began.
        removed:
          type: string
          description: Blank means that it is still there.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedInstrumentsInput:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        calibrated_until:
          type: string
          format: date
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedLetterheadsInput:
      type: object
      properties:
        agency:
          type: string
          description: Exactly as the agency's lines name it.
        address:
          type: string
          description: Printed under the name.
        logo:
          type: string
          format: binary
          description: A PNG or JPEG, printed on the cover up to 18 mm high.
        remove_logo:
          type: boolean
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedLinesInput:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        agency:
          type: string
        regime:
          enum:
          - FRA
          - FTA
          - other
          type: string
          x-spec-enum-id: de87232e9e1d989d
          description: Whose rules bind the line.
        time_zone:
          type: string
          description: Such as America/New_York.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedLinksInput:
      type: object
      properties:
        circuit:
          oneOf:
          - type: integer
          - type: string
        side:
          enum:
          - left
          - right
          type: string
          x-spec-enum-id: 72912ca493034de1
        neighbour:
          oneOf:
          - type: integer
          - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedLocationsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        kind:
          enum:
          - room
          - station
          - wayside
          - yard
          - store
          type: string
          x-spec-enum-id: 91829260367973c8
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedLoggersInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
          description: It also names the logger's watched folder.
        mapping:
          type: string
          description: Such as time=dt; circuit=asset.
        occupied_word:
          type: string
          description: Needed for Up and Down, 1 and 0, true and false.
        vacant_word:
          type: string
          description: Needed only if it is not the usual opposite.
        suffix:
          type: string
          description: What follows a circuit's name in that of its relay. TR is known.
        date_order:
          enum:
          - mdy
          - dmy
          type: string
          x-spec-enum-id: 9a9bff0671ef585c
        time_zone:
          type: string
          description: Of its clock, if that is not the line's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedManufacturersInput:
      type: object
      properties:
        name:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedMatricesInput:
      type: object
      properties:
        code:
          type: string
        severities:
          type: string
          description: 'Worst first, one on each line: a code, then a name.'
        probabilities:
          type: string
          description: 'Likeliest first, one on each line: a code, then a name.'
        levels:
          type: string
          description: 'Worst first, each with who may accept it: “High: manager”
            or “Low: safety officer”.'
        cells:
          type: string
          description: A line for each probability, with a level for each severity.
            Paste it, or use commas.
        source:
          type: string
          description: The plan or standard that sets it.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedMeasurementsInput:
      type: object
      properties:
        procedure:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
          description: 'Its column: receiver_v.'
        title:
          type: string
        numeric:
          type: boolean
          description: Otherwise it is a check that passes or fails.
        unit:
          type: string
        optional:
          type: boolean
          description: It is judged where it is recorded, and a test may pass without
            it.
        whole:
          type: boolean
        lowest_entry:
          type: number
          format: double
          description: Anything lower is refused as a slip. Blank means 0.
        highest_entry:
          type: number
          format: double
          description: Anything higher is refused as a slip.
        least:
          type: number
          format: double
        above:
          type: number
          format: double
        most:
          type: number
          format: double
        below:
          type: number
          format: double
        percent_of:
          type: string
          description: Limits are a percentage of this one.
        drift_pct:
          type: number
          format: double
        steady:
          type: boolean
        only_when:
          type: string
          description: 'It is required and judged only then: oscillation_type=4.'
        watch_from:
          type: number
          format: double
        watch_below:
          type: number
          format: double
          description: A reading in this range passes, with the advice below.
        advice:
          type: string
        watch_months:
          type: integer
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedModificationsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        made_at:
          type: string
          description: Blank where it is not known.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedObservationsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        title:
          type: string
        start:
          type: string
        end:
          type: string
          description: With both dates, it is on the timeline.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedOccupancyPoliciesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        clean_passages:
          type: integer
        arb_operation:
          enum:
          - forbidden
          - manual
          - automatic
          type: string
          x-spec-enum-id: 8040af22eca051d7
        on_sight_mph:
          type: number
          format: double
          description: With no protection. Blank leaves it to the rule book.
        arb_mph:
          type: number
          format: double
          description: Blank is normal speed, for automatic operation only.
        needs_authority:
          type: boolean
        whole_train:
          type: boolean
        emergency_brake:
          type: boolean
        arb_latched:
          type: boolean
        nrb_latched:
          type: boolean
        reset_while_occupied:
          type: boolean
        reset_after_equipped:
          type: boolean
        drop_delay_s:
          type: number
          format: double
          description: How late a relay and its logger may show a train's arrival.
        pickup_delay_s:
          type: number
          format: double
          description: How late they may show that it has left.
        least_loss_s:
          type: number
          format: double
          description: A shorter clear may be contact bounce, and is of low confidence.
        reversal_s:
          type: number
          format: double
          description: The least time in which a train can leave a circuit and come
            back.
        stuck_s:
          type: number
          format: double
          description: How long a circuit must stay occupied behind a train for high
            confidence.
        outage_s:
          type: number
          format: double
          description: The shortest silence that may be a logger outage.
        silence_s:
          type: number
          format: double
          description: A silence this long is reported as not judged.
        position_delay_s:
          type: number
          format: double
          description: How far a train's position report may be from the logger's
            clock.
        longest_train_ft:
          type: number
          format: double
          description: No train covers the whole of a longer circuit.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedOccurrencesInput:
      type: object
      properties:
        hazard:
          oneOf:
          - type: integer
          - type: string
        description:
          type: string
        occurred_at:
          type: string
        discovered_at:
          type: string
          description: Reporting clocks start here.
        ptc:
          type: boolean
        signal_failure:
          type: boolean
        accident:
          type: boolean
          description: On an FTA line, one of those that 49 CFR 674.33 lists.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedProceduresInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        basis:
          type: string
          description: The rule or manual that it comes from.
        asset_kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: e836aad25fdc1f88
        automatic:
          type: boolean
          description: Otherwise, only where it is assigned.
        interval:
          type: integer
          description: Blank means on demand.
        counting:
          enum:
          - months
          - days
          - periods
          type: string
          x-spec-enum-id: 82115711572732fe
        adjustment:
          type: string
          description: The procedure that sets the baseline and alone clears a failure.
        retest_after_change:
          type: boolean
        retest_events:
          type: array
          items:
            enum:
            - bond
            - module
            - setting
            - modification
            type: string
            x-spec-enum-id: 026b32787c23aabd
          description: With none chosen, any change calls for the retest.
        on_failure:
          type: string
        on_repeat_failure:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedRecommendationsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        addressee:
          type: string
        source:
          type: string
        actions:
          type: string
          description: The plan in outline. Dated actions are added on its page.
        responsible:
          type: string
        due:
          type: string
          format: date
        approved_on:
          type: string
          format: date
        emergency:
          type: boolean
          description: It may begin before the oversight agency approves.
        progress:
          type: string
        depends_on:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        hazards:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedRequirementsInput:
      type: object
      properties:
        catalogue:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedScenariosInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        changes:
          type: string
          description: 'KEY=VALUE, separated by semicolons: response_s=0; speed.15.recognition_s=3.2;
            block.1T-3T.length_ft=640; section.S2.speed_mph=45'
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedSectionsInput:
      type: object
      properties:
        code:
          type: string
        line:
          oneOf:
          - type: integer
          - type: string
        sequence:
          type: integer
          description: Its place in the run, lowest first.
        length_ft:
          type: number
          format: double
        speed_mph:
          type: number
          format: double
        dwell_s:
          type: number
          format: double
          description: For a stop at its end.
        block:
          oneOf:
          - type: integer
          - type: string
          description: Its speed caps the section's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedSettingsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
        start:
          type: string
          description: Blank means before records began.
        end:
          type: string
          description: Blank means that it still holds.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedSystemsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        source:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedTimetablesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        acceleration_mphps:
          type: number
          format: double
        braking_mphps:
          type: number
          format: double
        train_length_ft:
          type: number
          format: double
        run_time_s:
          type: number
          format: double
        headway_s:
          type: number
          format: double
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedUnitsInput:
      type: object
      properties:
        kind:
          enum:
          - bond
          - module
          type: string
          x-spec-enum-id: 68613a219cbc52b6
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        model:
          type: string
        serial:
          type: string
        store:
          oneOf:
          - type: integer
          - type: string
          description: Where it is kept while it is not installed.
        scrapped_at:
          type: string
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedWaysideInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: e836aad25fdc1f88
        location:
          oneOf:
          - type: integer
          - type: string
        track:
          type: string
        marker:
          type: string
          description: 'Hundreds of feet, then feet: 311+25.'
        dot_number:
          type: string
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedWebhookTargetsInput:
      type: object
      properties:
        origin:
          type: string
          description: Scheme, host and any port, such as https://cmms.example.org:8443.
        network:
          type: string
          description: For a name inside your own network, where it must lead, such
            as 10.20.0.0/16.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    PatchedWebhooksInput:
      type: object
      properties:
        name:
          type: string
        address:
          type: string
          description: On a server that an administrator has allowed.
        kinds:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Hold Ctrl or ⌘ to choose several.
        new_secret:
          type: string
          description: 'The receiver checks each message with it. Copy it now: it
            is never shown again.'
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Pin:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        label:
          type: string
        table_name:
          type: string
          maxLength: 63
        column_name:
          type: string
          description: '"id" for one record; "*" for the whole table.'
          maxLength: 63
        key:
          type: integer
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
        versions:
          description: The version of each row read, by id.
      required:
      - column_name
      - id
      - key
      - label
      - table_name
      - versions
    Preview:
      type: object
      properties:
        effects:
          type: array
          items:
            $ref: '#/components/schemas/Effect'
      required:
      - effects
    Procedures:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        code:
          type: string
          pattern: ^[A-Z0-9][A-Z0-9.-]*$
          maxLength: 30
        revision:
          type: integer
          maximum: 32767
          minimum: 0
        title:
          type: string
          maxLength: 200
        basis:
          type: string
          description: The rule or manual that it comes from.
          maxLength: 300
        asset_kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
          title: Kind of asset
        automatic:
          type: boolean
          title: Applies to every asset of the kind
          description: Otherwise, only where it is assigned.
        federal:
          type: boolean
        interval:
          type: integer
          maximum: 4000
          minimum: 1
          nullable: true
          description: Blank means on demand.
        counting:
          enum:
          - months
          - days
          - periods
          type: string
          x-spec-enum-id: 113083d7aa71ff9c
          title: Counted in
        adjustment:
          type: string
          description: The procedure that sets the baseline and alone clears a failure.
          maxLength: 30
        retest_after_change:
          type: boolean
          title: Retest after a change of equipment or settings
        retest_events:
          type: array
          items:
            enum:
            - bond
            - module
            - setting
            - modification
            type: string
            x-spec-enum-id: 282a84c36e0fdc02
          title: Retest only when
          description: With none chosen, any change calls for the retest.
        on_failure:
          type: string
          title: After a failure
          maxLength: 300
        on_repeat_failure:
          type: string
          title: After a second failure
          maxLength: 300
        approved_at:
          type: string
          format: date-time
          nullable: true
          title: Approved
        status:
          type: string
          readOnly: true
          nullable: true
        period:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - asset_kind
      - code
      - id
      - period
      - retired
      - status
      - title
      - url
      - version
    ProceduresApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    ProceduresInput:
      type: object
      properties:
        code:
          type: string
        title:
          type: string
        basis:
          type: string
          description: The rule or manual that it comes from.
        asset_kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: e836aad25fdc1f88
        automatic:
          type: boolean
          description: Otherwise, only where it is assigned.
        interval:
          type: integer
          description: Blank means on demand.
        counting:
          enum:
          - months
          - days
          - periods
          type: string
          x-spec-enum-id: 82115711572732fe
        adjustment:
          type: string
          description: The procedure that sets the baseline and alone clears a failure.
        retest_after_change:
          type: boolean
        retest_events:
          type: array
          items:
            enum:
            - bond
            - module
            - setting
            - modification
            type: string
            x-spec-enum-id: 026b32787c23aabd
          description: With none chosen, any change calls for the retest.
        on_failure:
          type: string
        on_repeat_failure:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - asset_kind
      - code
      - title
    ProceduresPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Procedures'
      required:
      - next
      - previous
      - results
    ProceduresRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ProceduresRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ProceduresReviseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Punctuality:
      type: object
      properties:
        rates:
          type: array
          items:
            $ref: '#/components/schemas/Rate'
        gaps:
          type: array
          items:
            $ref: '#/components/schemas/Gap'
        more_gaps:
          type: boolean
        untested:
          type: integer
      required:
      - gaps
      - more_gaps
      - rates
      - untested
    Rank:
      type: object
      properties:
        id:
          type: integer
        circuit:
          type: string
        passages:
          type: integer
        los:
          type: integer
        nrb:
          type: integer
        arb:
          type: integer
        to_review:
          type: integer
        faults_per_1000:
          type: number
          format: double
          nullable: true
      required:
      - arb
      - circuit
      - faults_per_1000
      - id
      - los
      - nrb
      - passages
      - to_review
    Ranking:
      type: object
      properties:
        line:
          type: string
          nullable: true
        since:
          type: string
          format: date
          nullable: true
        until:
          type: string
          format: date
          nullable: true
        days:
          type: integer
          description: The days of the period that have a log.
        count:
          type: integer
        results:
          type: array
          items:
            $ref: '#/components/schemas/Rank'
      required:
      - count
      - days
      - line
      - results
      - since
      - until
    Rate:
      type: object
      properties:
        of:
          type: string
          description: A line or a room. Empty for the whole.
        quarter:
          type: string
        deadlines:
          type: integer
        on_time:
          type: integer
        percent:
          type: number
          format: double
      required:
      - deadlines
      - of
      - on_time
      - percent
      - quarter
    Recommendations:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        stated_status:
          type: string
          readOnly: true
          title: Status in the file that it came from
        line:
          type: integer
        code:
          type: string
          title: Number
          maxLength: 40
        title:
          type: string
          title: Recommendation
        addressee:
          type: string
          maxLength: 150
        source:
          type: string
        actions:
          type: string
          description: The plan in outline. Dated actions are added on its page.
        responsible:
          type: string
          maxLength: 150
        due:
          type: string
          format: date
          nullable: true
        approved_on:
          type: string
          format: date
          nullable: true
          title: Approved by the oversight agency on
        emergency:
          type: boolean
          title: Emergency action
          description: It may begin before the oversight agency approves.
        progress:
          type: string
        depends_on:
          type: array
          items:
            type: integer
        hazards:
          type: array
          items:
            type: integer
        findings:
          type: array
          items:
            type: integer
        status:
          type: string
          readOnly: true
          nullable: true
        blockers:
          type: array
          items: {}
          readOnly: true
          nullable: true
        actions_done:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - actions_done
      - blockers
      - code
      - id
      - line
      - retired
      - stated_status
      - status
      - title
      - url
      - version
    RecommendationsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    RecommendationsCloseInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    RecommendationsCommentInput:
      type: object
      properties:
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - text
    RecommendationsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        title:
          type: string
        addressee:
          type: string
        source:
          type: string
        actions:
          type: string
          description: The plan in outline. Dated actions are added on its page.
        responsible:
          type: string
        due:
          type: string
          format: date
        approved_on:
          type: string
          format: date
        emergency:
          type: boolean
          description: It may begin before the oversight agency approves.
        progress:
          type: string
        depends_on:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        hazards:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        findings:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
      - title
    RecommendationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Recommendations'
      required:
      - next
      - previous
      - results
    RecommendationsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    RecommendationsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Requirements:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        catalogue:
          type: integer
          nullable: true
        code:
          type: string
          title: Citation
          maxLength: 60
        text:
          type: string
          title: Requirement
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - retired
      - text
      - url
      - version
    RequirementsInput:
      type: object
      properties:
        catalogue:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        text:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - catalogue
      - code
      - text
    RequirementsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Requirements'
      required:
      - next
      - previous
      - results
    RequirementsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    RequirementsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Row:
      type: object
      properties:
        id:
          type: integer
        version:
          type: integer
      required:
      - id
      - version
    Runs:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        service:
          enum:
          - braking
          - brake-tests
          - recorder
          - curves
          - change-points
          - schedule
          type: string
          x-spec-enum-id: 5df991914a2c792b
          title: Analysis
        what_if:
          type: boolean
        at:
          type: string
          format: date-time
          title: Run
        summary:
          type: string
        method_version:
          type: integer
          maximum: 2147483647
          minimum: 0
        files:
          description: The SHA-256 of each file read, by name.
        evidence:
          type: integer
          nullable: true
        status:
          type: string
          readOnly: true
          nullable: true
        inputs:
          readOnly: true
          nullable: true
        results:
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - id
      - inputs
      - line
      - method_version
      - results
      - retired
      - service
      - status
      - summary
      - url
      - version
    RunsAgainInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    RunsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Runs'
      required:
      - next
      - previous
      - results
    RunsStartInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        service:
          enum:
          - braking
          - brake-tests
          - recorder
          - curves
          - change-points
          - schedule
          type: string
          x-spec-enum-id: d55c418f4e38b603
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
      - service
    RunsWhatIfInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        service:
          enum:
          - braking
          - schedule
          type: string
          x-spec-enum-id: d568ff2ccc078c1d
        model:
          oneOf:
          - type: integer
          - type: string
          description: A draft to try in place of its fleet's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - line
      - service
    Scenarios:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        name:
          type: string
          maxLength: 100
        changes:
          type: string
          description: 'KEY=VALUE, separated by semicolons: response_s=0; speed.15.recognition_s=3.2;
            block.1T-3T.length_ft=640; section.S2.speed_mph=45'
        url:
          type: string
          readOnly: true
      required:
      - changes
      - id
      - line
      - name
      - retired
      - url
      - version
    ScenariosInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        changes:
          type: string
          description: 'KEY=VALUE, separated by semicolons: response_s=0; speed.15.recognition_s=3.2;
            block.1T-3T.length_ft=640; section.S2.speed_mph=45'
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - changes
      - line
      - name
    ScenariosPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Scenarios'
      required:
      - next
      - previous
      - results
    ScenariosRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    ScenariosRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Sections:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code:
          type: string
          maxLength: 100
        sequence:
          type: integer
          maximum: 2147483647
          minimum: 0
          description: Its place in the run, lowest first.
        length_ft:
          type: number
          format: double
          maximum: 1000000
          minimum: 1
          title: Length (ft)
        speed_mph:
          type: number
          format: double
          maximum: 250
          minimum: 1
          title: Speed (mph)
        dwell_s:
          type: number
          format: double
          maximum: 3600
          minimum: 0
          nullable: true
          title: Dwell (s)
          description: For a stop at its end.
        block:
          type: integer
          nullable: true
          description: Its speed caps the section's.
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - length_ft
      - line
      - retired
      - sequence
      - speed_mph
      - url
      - version
    SectionsInput:
      type: object
      properties:
        code:
          type: string
        line:
          oneOf:
          - type: integer
          - type: string
        sequence:
          type: integer
          description: Its place in the run, lowest first.
        length_ft:
          type: number
          format: double
        speed_mph:
          type: number
          format: double
        dwell_s:
          type: number
          format: double
          description: For a stop at its end.
        block:
          oneOf:
          - type: integer
          - type: string
          description: Its speed caps the section's.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - length_ft
      - line
      - sequence
      - speed_mph
    SectionsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Sections'
      required:
      - next
      - previous
      - results
    SectionsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    SectionsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Settings:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        name:
          type: string
          title: Setting
          description: 'It ends in its unit: power_pct, delay_s.'
          pattern: ^[a-z][a-z0-9_]*$
          maxLength: 60
        value:
          type: string
          maxLength: 100
        start:
          type: string
          format: date-time
          nullable: true
          title: From
          description: Blank means before records began.
        end:
          type: string
          format: date-time
          nullable: true
          title: To
          description: Blank means that it still holds.
        note:
          type: string
          maxLength: 300
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - asset
      - id
      - name
      - retired
      - url
      - value
      - version
    SettingsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
        start:
          type: string
          description: Blank means before records began.
        end:
          type: string
          description: Blank means that it still holds.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - asset
      - name
      - value
    SettingsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Settings'
      required:
      - next
      - previous
      - results
    SettingsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    SettingsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Signature:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        user:
          type: integer
        name:
          type: string
        meaning:
          type: string
          maxLength: 100
        why:
          type: string
        signed_version:
          type: integer
          maximum: 2147483647
          minimum: 0
        at:
          type: string
          format: date-time
      required:
      - id
      - meaning
      - name
      - signed_version
      - user
    Specifications:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        name:
          type: string
          title: Setting
          pattern: ^[a-z][a-z0-9_]*$
          maxLength: 60
        value:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
          title: Specified value
          description: In the setting's own unit.
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        approved_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          title: Approved
        url:
          type: string
          readOnly: true
      required:
      - approved_at
      - asset
      - id
      - name
      - retired
      - url
      - value
      - version
    SpecificationsApproveInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - why
    SpecificationsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    SpecificationsInput:
      type: object
      properties:
        asset:
          oneOf:
          - type: integer
          - type: string
        name:
          type: string
        value:
          type: number
          format: double
          description: In the setting's own unit.
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - asset
      - name
      - value
    SpecificationsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Specifications'
      required:
      - next
      - previous
      - results
    Step:
      type: object
      properties:
        what:
          type: string
        differences:
          type: array
          items:
            $ref: '#/components/schemas/Difference'
      required:
      - differences
      - what
    SystemPart:
      type: object
      properties:
        name:
          type: string
        well:
          type: boolean
        note:
          type: string
      required:
      - name
      - note
      - well
    Systems:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        code:
          type: string
          title: System
          maxLength: 60
        source:
          type: string
        tally:
          type: string
          readOnly: true
          nullable: true
        others:
          type: string
          readOnly: true
          nullable: true
        is_benchmark:
          type: boolean
          readOnly: true
          nullable: true
        coverage:
          readOnly: true
          nullable: true
        counts:
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - code
      - counts
      - coverage
      - id
      - is_benchmark
      - line
      - others
      - retired
      - tally
      - url
      - version
    SystemsInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        source:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - line
    SystemsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Systems'
      required:
      - next
      - previous
      - results
    SystemsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    SystemsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Tests:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        asset:
          type: integer
        procedure:
          type: string
          maxLength: 30
        judged_by:
          type: integer
        performed:
          type: string
          format: date-time
        entered:
          type: string
          format: date-time
        tester:
          type: string
          maxLength: 150
        readings: {}
        repairs:
          type: string
        replacements:
          type: string
        adjustments:
          type: string
        condition_left:
          type: string
          title: Condition left in
        note:
          type: string
        instrument:
          type: integer
          nullable: true
        calibration_lapsed:
          type: boolean
          nullable: true
        origin:
          enum:
          - signed
          - transcribed
          type: string
          x-spec-enum-id: 5190923eaa9b6a0d
        supersedes:
          type: integer
          nullable: true
        key:
          type: string
          format: uuid
          nullable: true
        site:
          type: string
          title: Equipment and place, as entered
        verdict:
          type: string
          readOnly: true
          nullable: true
        reason:
          type: string
          readOnly: true
          nullable: true
        next_action:
          type: string
          readOnly: true
          nullable: true
        limits:
          readOnly: true
          nullable: true
        superseded_by:
          type: integer
          readOnly: true
          nullable: true
        railroad:
          type: string
          readOnly: true
          nullable: true
        place:
          type: integer
          readOnly: true
          nullable: true
        dot_number:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - asset
      - dot_number
      - id
      - judged_by
      - limits
      - next_action
      - performed
      - place
      - procedure
      - railroad
      - reason
      - retired
      - superseded_by
      - url
      - verdict
      - version
    TestsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    TestsCorrectInput:
      type: object
      properties:
        condition_left:
          type: string
        repairs:
          type: string
        replacements:
          type: string
        adjustments:
          type: string
        note:
          type: string
        instrument:
          oneOf:
          - type: integer
          - type: string
        performed:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
      - performed
      - why
    TestsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Tests'
      required:
      - next
      - previous
      - results
    TestsRecordInput:
      type: object
      properties:
        condition_left:
          type: string
        repairs:
          type: string
        replacements:
          type: string
        adjustments:
          type: string
        note:
          type: string
        instrument:
          oneOf:
          - type: integer
          - type: string
        asset:
          oneOf:
          - type: integer
          - type: string
        procedure:
          type: string
        performed:
          type: string
          description: Blank means now.
        confirmed:
          type: boolean
        key:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history. Blank means “Performed as recorded”.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - asset
      - password
      - procedure
    TestsReviewBulkInput:
      type: object
      properties:
        why:
          type: string
          description: Kept in the history. Blank means “Reviewed as supervisor”.
        password:
          type: string
          description: Entering it signs this in your name.
        rows:
          type: array
          items:
            $ref: '#/components/schemas/Row'
      required:
      - password
      - rows
    TestsReviewInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history. Blank means “Reviewed as supervisor”.
        password:
          type: string
          description: Entering it signs this in your name.
      required:
      - password
    Timetables:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        acceleration_mphps:
          type: number
          format: double
          maximum: 8
          minimum: 0.05
          title: Service acceleration (mph/s)
        braking_mphps:
          type: number
          format: double
          maximum: 8
          minimum: 0.05
          title: Service braking (mph/s)
        train_length_ft:
          type: number
          format: double
          maximum: 20000
          minimum: 0
          title: Train length (ft)
        run_time_s:
          type: number
          format: double
          maximum: 200000
          nullable: true
          title: Run time allowed (s)
        headway_s:
          type: number
          format: double
          maximum: 86400
          nullable: true
          title: Closest headway (s)
        url:
          type: string
          readOnly: true
      required:
      - acceleration_mphps
      - braking_mphps
      - id
      - line
      - retired
      - train_length_ft
      - url
      - version
    TimetablesInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        acceleration_mphps:
          type: number
          format: double
        braking_mphps:
          type: number
          format: double
        train_length_ft:
          type: number
          format: double
        run_time_s:
          type: number
          format: double
        headway_s:
          type: number
          format: double
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - acceleration_mphps
      - braking_mphps
      - line
      - train_length_ft
    TimetablesPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Timetables'
      required:
      - next
      - previous
      - results
    TimetablesRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    TimetablesRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    TokenInput:
      type: object
      properties:
        password:
          type: string
        name:
          type: string
          description: What will use it.
        days:
          type: integer
        can_write:
          type: boolean
          description: As far as your roles allow. Otherwise it only reads.
      required:
      - name
      - password
    Tokens:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        user:
          type: integer
          title: Account
        name:
          type: string
          description: What will use it.
          maxLength: 100
        can_write:
          type: boolean
          title: May change records
        expires_at:
          type: string
          format: date-time
          title: Expires
        revoked_at:
          type: string
          format: date-time
          nullable: true
          title: Revoked
        status:
          type: string
          readOnly: true
          nullable: true
        used_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - expires_at
      - id
      - name
      - retired
      - status
      - url
      - used_at
      - user
      - version
    TokensPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Tokens'
      required:
      - next
      - previous
      - results
    TokensRevokeInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Units:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        kind:
          enum:
          - bond
          - module
          type: string
          x-spec-enum-id: 9ebf454b14946978
        manufacturer:
          type: integer
          nullable: true
        model:
          type: string
          maxLength: 100
        serial:
          type: string
          title: Serial number
          maxLength: 100
        store:
          type: integer
          nullable: true
          description: Where it is kept while it is not installed.
        scrapped_at:
          type: string
          format: date-time
          nullable: true
          title: Scrapped
        note:
          type: string
        status:
          type: string
          readOnly: true
          nullable: true
        circuits:
          type: array
          items: {}
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - circuits
      - id
      - kind
      - retired
      - status
      - url
      - version
    UnitsAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    UnitsInput:
      type: object
      properties:
        kind:
          enum:
          - bond
          - module
          type: string
          x-spec-enum-id: 68613a219cbc52b6
        manufacturer:
          oneOf:
          - type: integer
          - type: string
        model:
          type: string
        serial:
          type: string
        store:
          oneOf:
          - type: integer
          - type: string
          description: Where it is kept while it is not installed.
        scrapped_at:
          type: string
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - kind
    UnitsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Units'
      required:
      - next
      - previous
      - results
    UnitsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    UnitsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Upload:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          type: string
          maxLength: 60
        line:
          type: string
          maxLength: 30
        name:
          type: string
          maxLength: 255
        sha256:
          type: string
          maxLength: 64
        state:
          type: string
          description: waiting, previewed, refused or imported
        headers: {}
        mapping:
          nullable: true
          description: The header chosen for each field; null until one is.
        outcome: {}
        job:
          allOf:
          - $ref: '#/components/schemas/Job'
          nullable: true
      required:
      - id
      - job
      - kind
      - name
      - sha256
      - state
    Waiting:
      type: object
      properties:
        finding:
          type: integer
        event:
          type: integer
        circuit:
          type: string
        kind:
          type: string
        restriction:
          type: string
      required:
      - circuit
      - event
      - finding
      - kind
      - restriction
    Wayside:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        line:
          type: integer
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: 39e7017d6ba8c442
        code:
          type: string
          maxLength: 100
        name:
          type: string
          title: Description
          maxLength: 200
        location:
          type: integer
          nullable: true
        track:
          type: string
          maxLength: 30
        marker:
          title: Chain marker
          description: 'Hundreds of feet, then feet: 311+25.'
          oneOf:
          - type: string
            pattern: ^-?[0-9]+\+[0-9]{2}(\.[0-9]+)?$
            maxLength: 20
          - type: string
            maxLength: 0
        length_ft:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Length (ft)
        carrier_hz:
          type: number
          format: double
          maximum: 100000
          nullable: true
          title: Carrier (Hz)
        fleet:
          type: integer
          nullable: true
        dot_number:
          title: DOT inventory number
          oneOf:
          - type: string
            pattern: ^[0-9]{6}[A-Z]$
            maxLength: 7
          - type: string
            maxLength: 0
        external_id:
          type: string
          title: Id elsewhere
          description: What loggers or another system call it.
          maxLength: 100
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - code
      - id
      - kind
      - line
      - retired
      - url
      - version
    WaysideAttachInput:
      type: object
      properties:
        file:
          type: string
          format: binary
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - file
    WaysideChangeSettingInput:
      type: object
      properties:
        name:
          type: string
          description: 'It ends in its unit: power_pct, delay_s.'
        value:
          type: string
          description: in_service takes yes or no.
        at:
          type: string
          description: Blank means now.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - name
      - value
    WaysideInput:
      type: object
      properties:
        line:
          oneOf:
          - type: integer
          - type: string
        code:
          type: string
        name:
          type: string
        kind:
          enum:
          - circuit
          - car
          - fleet
          - switch
          - signal
          - relay
          - timer
          - crossing
          - cable
          - interlocking
          - other
          type: string
          x-spec-enum-id: e836aad25fdc1f88
        location:
          oneOf:
          - type: integer
          - type: string
        track:
          type: string
        marker:
          type: string
          description: 'Hundreds of feet, then feet: 311+25.'
        dot_number:
          type: string
        external_id:
          type: string
          description: What loggers or another system call it.
        note:
          type: string
        source:
          type: string
          description: The report or drawing that says so.
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - code
      - kind
      - line
    WaysidePage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Wayside'
      required:
      - next
      - previous
      - results
    WaysideRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    WaysideRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    WebhookTargets:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        origin:
          type: string
          title: Server
          description: Scheme, host and any port, such as https://cmms.example.org:8443.
          maxLength: 300
        network:
          type: string
          title: Private network
          description: For a name inside your own network, where it must lead, such
            as 10.20.0.0/16.
          maxLength: 50
        note:
          type: string
          maxLength: 300
        url:
          type: string
          readOnly: true
      required:
      - id
      - origin
      - retired
      - url
      - version
    WebhookTargetsInput:
      type: object
      properties:
        origin:
          type: string
          description: Scheme, host and any port, such as https://cmms.example.org:8443.
        network:
          type: string
          description: For a name inside your own network, where it must lead, such
            as 10.20.0.0/16.
        note:
          type: string
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - origin
    WebhookTargetsPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/WebhookTargets'
      required:
      - next
      - previous
      - results
    WebhookTargetsRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    WebhookTargetsRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    Webhooks:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        version:
          type: integer
          readOnly: true
        retired:
          type: boolean
          readOnly: true
        name:
          type: string
          maxLength: 100
        address:
          type: string
          description: On a server that an administrator has allowed.
          maxLength: 500
        kinds:
          type: array
          items:
            type: string
            maxLength: 60
          title: Tells of
        secret_set_at:
          type: string
          format: date-time
          readOnly: true
          title: Secret set
        status:
          type: string
          readOnly: true
          nullable: true
        url:
          type: string
          readOnly: true
      required:
      - address
      - id
      - kinds
      - name
      - retired
      - secret_set_at
      - status
      - url
      - version
    WebhooksInput:
      type: object
      properties:
        name:
          type: string
        address:
          type: string
          description: On a server that an administrator has allowed.
        kinds:
          type: array
          items:
            oneOf:
            - type: integer
            - type: string
          description: Hold Ctrl or ⌘ to choose several.
        new_secret:
          type: string
          description: 'The receiver checks each message with it. Copy it now: it
            is never shown again.'
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - address
      - kinds
      - name
      - new_secret
    WebhooksPage:
      type: object
      properties:
        next:
          type: string
          nullable: true
        previous:
          type: string
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Webhooks'
      required:
      - next
      - previous
      - results
    WebhooksRestoreInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    WebhooksRetireInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
      required:
      - why
    WebhooksRetryInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    WebhooksTestInput:
      type: object
      properties:
        version:
          type: integer
        why:
          type: string
          description: Kept in the history.
    Work:
      type: object
      properties:
        title:
          type: string
        count:
          type: integer
        url:
          type: string
        tone:
          type: string
        items:
          type: array
          items:
            $ref: '#/components/schemas/WorkItem'
      required:
      - count
      - items
      - title
      - tone
      - url
    WorkItem:
      type: object
      properties:
        title:
          type: string
        url:
          type: string
        note:
          type: string
      required:
      - note
      - title
      - url
    OtherRecord:
      type: object
      description: A record of another kind, which the action made. Its `url` says
        which.
      properties:
        id:
          type: integer
        version:
          type: integer
        url:
          type: string
      required:
      - id
      - version
      - url
    Refusal:
      type: object
      properties:
        detail:
          type: string
          description: The cause.
        errors:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
        changes:
          type: array
          items:
            $ref: '#/components/schemas/Entry'
      required:
      - detail
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    token:
      type: http
      scheme: bearer
  parameters:
    Idempotency-Key:
      name: Idempotency-Key
      in: header
      description: 'Makes the write safe to repeat for 24 hours: a repeat gets the
        first answer.'
      schema:
        type: string
    If-None-Match:
      name: If-None-Match
      in: header
      description: The ETag of an earlier answer. If nothing has changed, the answer
        is 304.
      schema:
        type: string
  responses:
    Refused:
      description: Refused. Nothing changed.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Refusal'
    Unchanged:
      description: The answer is the one that the client has.
